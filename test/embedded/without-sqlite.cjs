// Preloaded, this makes a process behave as if the optional better-sqlite3 had not been installed.
const Module = process.getBuiltinModule('node:module');

const resolve = Module._resolveFilename;
Module._resolveFilename = function (name, ...rest) {
  return resolve.call(this, name === 'better-sqlite3' ? 'better-sqlite3-absent' : name, ...rest);
};
