import { type ReactNode, useState } from 'react';
import { readStored, writeStored } from '../api/storage.js';

const savedTheme = (): string => readStored('localStorage', 'theme') ?? 'system';

export function applySavedTheme(): void {
  document.documentElement.dataset.theme = savedTheme();
}

export function ThemeSwitch(): ReactNode {
  const [theme, setTheme] = useState(savedTheme);
  return (
    <select
      aria-label="Theme"
      value={theme}
      onChange={({ target: { value } }) => {
        setTheme(value);
        writeStored('localStorage', 'theme', value);
        document.documentElement.dataset.theme = value;
      }}
    >
      <option value="system">System</option>
      <option value="light">Light</option>
      <option value="dark">Dark</option>
    </select>
  );
}
