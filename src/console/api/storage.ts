type Area = 'localStorage' | 'sessionStorage';

// A browser that blocks site data throws on any access. The console then works, and forgets on reload.

export function readStored(area: Area, key: string): string | null {
  try {
    return window[area].getItem(`hookwell.${key}`);
  } catch {
    return null;
  }
}

export function writeStored(area: Area, key: string, value: string | null): void {
  try {
    if (value === null) window[area].removeItem(`hookwell.${key}`);
    else window[area].setItem(`hookwell.${key}`, value);
  } catch {
    return;
  }
}
