import { type ReactNode, useState } from 'react';
import { Dialog } from '../ui/dialog.js';
import type { Refusable } from './form.js';

interface ActionProps<Payload> {
  label: string;
  className?: string;
  run: () => Promise<Payload>;
  onDone?: (payload: Payload) => void;
}

/** Runs a mutation that needs no input. A refusal opens in a dialog. */
export function ActionButton<Payload extends Refusable>({
  label,
  className,
  run,
  onDone,
}: ActionProps<Payload>): ReactNode {
  const [isBusy, setBusy] = useState(false);
  const [refusal, setRefusal] = useState<string | null>(null);

  async function act(): Promise<void> {
    setBusy(true);
    try {
      const payload = await run();
      if (payload.userErrors.length === 0) onDone?.(payload);
      else setRefusal(payload.userErrors.map(({ message }) => message).join(' '));
    } catch (error) {
      setRefusal((error as Error).message);
    } finally {
      setBusy(false);
    }
  }

  return (
    <>
      <button
        type="button"
        className={className}
        aria-disabled={isBusy}
        onClick={() => void (isBusy || act())}
      >
        {label}
      </button>
      {refusal !== null && (
        <Dialog title="That did not work" onClose={() => setRefusal(null)}>
          <p role="alert">{refusal}</p>
        </Dialog>
      )}
    </>
  );
}
