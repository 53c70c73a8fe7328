import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

export interface Identity {
  cert: string;
  key: string;
}

export function newAuthority(name: string): Identity {
  return withOpenssl(name, (openssl) => {
    openssl('req -x509 -key key.pem -days 1 -config request.cnf -extensions authority -out cert.pem');
  });
}

/** A certificate for servers and clients alike, valid for `name` and for 127.0.0.1. */
export function issue(authority: Identity, name: string): Identity {
  return withOpenssl(name, (openssl, folder) => {
    writeFileSync(join(folder, 'ca.pem'), authority.cert + authority.key);
    openssl('req -new -key key.pem -config request.cnf -out request.pem');
    openssl(
      'x509 -req -in request.pem -CA ca.pem -CAkey ca.pem -set_serial 1 -days 1 -extfile request.cnf -extensions leaf -out cert.pem',
    );
  });
}

function withOpenssl(
  name: string,
  certify: (openssl: (command: string) => void, folder: string) => void,
): Identity {
  const folder = mkdtempSync(join(tmpdir(), 'hookwell-certificate-'));
  const openssl = (command: string): void => {
    execFileSync('openssl', command.split(' '), { cwd: folder, stdio: 'pipe' });
  };
  const config = [
    '[req]\nprompt = no\ndistinguished_name = subject',
    `[subject]\nCN = ${name}`,
    '[authority]\nbasicConstraints = critical,CA:true',
    `[leaf]\nsubjectAltName = DNS:${name},IP:127.0.0.1\n`,
  ];
  try {
    writeFileSync(join(folder, 'request.cnf'), config.join('\n'));
    openssl('ecparam -name prime256v1 -genkey -noout -out key.pem');
    certify(openssl, folder);
    return {
      cert: readFileSync(join(folder, 'cert.pem'), 'utf8'),
      key: readFileSync(join(folder, 'key.pem'), 'utf8'),
    };
  } finally {
    rmSync(folder, { recursive: true });
  }
}
