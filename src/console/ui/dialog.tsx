import { type ReactNode, useId, useLayoutEffect, useRef } from 'react';
import { Secret } from './copy-button.js';
import { Icon } from './icon.js';

interface DialogProps {
  title: string;
  onClose: () => void;
  children: ReactNode;
}

/** Open for as long as it is rendered. The browser traps the focus, and gives it back. */
export function Dialog({ title, onClose, children }: DialogProps): ReactNode {
  const ref = useRef<HTMLDialogElement>(null);
  const titleId = useId();
  useLayoutEffect(() => {
    const dialog = ref.current!;
    dialog.showModal();
    return () => dialog.close();
  }, []);

  return (
    <dialog ref={ref} aria-labelledby={titleId} onClose={onClose}>
      <div className="stack">
        <h2 id={titleId}>{title}</h2>
        {children}
      </div>
      <button type="button" className="quiet dialog-close" aria-label="Close" onClick={onClose}>
        <Icon name="close" />
      </button>
    </dialog>
  );
}

export interface Issued {
  title: string;
  secrets: { label: string; value: string }[];
}

export function IssuedDialog({ issued, onClose }: { issued: Issued | null; onClose: () => void }): ReactNode {
  return (
    issued && (
      <Dialog title={issued.title} onClose={onClose}>
        <p className="muted">Copy this now. It is not shown again.</p>
        {issued.secrets.map((secret) => (
          <div key={secret.value} className="field">
            <span className="label">{secret.label}</span>
            <Secret {...secret} />
          </div>
        ))}
        <div className="form-actions">
          <button type="button" className="primary" onClick={onClose}>
            Done
          </button>
        </div>
      </Dialog>
    )
  );
}
