import { type ReactNode, useMemo } from 'react';
import { CopyButton } from './copy-button.js';
import { indentJson } from './indent-json.js';

/** Past this, an element for each token would make the page slow. */
const MAX_COLOURED_TOKENS = 20_000;

interface CodeProps {
  label: string;
  /** The button copies it as it is. */
  text: string;
}

export function Code({ label, text, children = text }: CodeProps & { children?: ReactNode }): ReactNode {
  return (
    <div className="code">
      <div className="code-head">
        <span>{label}</span>
        <CopyButton text={text} what={label} />
      </div>
      <pre tabIndex={0} role="group" aria-label={label}>
        {children}
      </pre>
    </div>
  );
}

export function Json({ label, text }: CodeProps): ReactNode {
  const content = useMemo(() => colour(indentJson(text)), [text]);
  return (
    <Code label={label} text={text}>
      {content}
    </Code>
  );
}

function colour(tokens: string[]): ReactNode {
  if (tokens.length > MAX_COLOURED_TOKENS) return tokens.join('');
  return tokens.map((token, index) => {
    if (!/^["\w-]/.test(token) || tokens[index + 1] === ': ') return token;
    return (
      <span key={index} className={token.startsWith('"') ? 'json-string' : 'json-literal'}>
        {token}
      </span>
    );
  });
}
