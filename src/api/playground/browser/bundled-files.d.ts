// Imports that scripts/build-playground.js resolves.
declare module '*.css';
declare module '*.graphql' {
  const text: string;
  export default text;
}
