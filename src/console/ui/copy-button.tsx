import { type ReactNode, useEffect, useState } from 'react';

export function CopyButton({ text, what }: { text: string; what: string }): ReactNode {
  const [outcome, setOutcome] = useState<string | null>(null);
  useEffect(() => {
    if (outcome === null) return;
    const timer = setTimeout(() => setOutcome(null), 2500);
    return () => clearTimeout(timer);
  }, [outcome]);

  async function copy(): Promise<void> {
    try {
      await navigator.clipboard.writeText(text);
      setOutcome('Copied');
    } catch {
      // Over plain HTTP, a page has no clipboard.
      setOutcome('Select it to copy');
    }
  }

  return (
    <button type="button" className="small" aria-live="polite" onClick={() => void copy()}>
      {outcome ?? 'Copy'}
      <span className="unseen"> {what}</span>
    </button>
  );
}

export function Secret({ label, value }: { label: string; value: string }): ReactNode {
  return (
    <div className="secret" role="group" aria-label={label}>
      <code>{value}</code>
      <CopyButton text={value} what={label} />
    </div>
  );
}
