import { type ReactNode, useState } from 'react';
import { Dialog } from '../ui/dialog.js';
import { type Draft, useDraft } from './draft.js';
import { Form, type FormProps, type Refusable } from './form.js';

interface DialogFormProps<Values, Payload> extends Omit<FormProps<Payload>, 'run' | 'children'> {
  initial: Values;
  run: (values: Values) => Promise<Payload>;
  children: (draft: Draft<Values>) => ReactNode;
}

interface ButtonProps {
  label: string;
  className?: string;
  title: string;
}

/** A button that opens a form in a dialog, which closes when the mutation is accepted. */
export function FormButton<Values extends object, Payload extends Refusable>(
  props: ButtonProps & DialogFormProps<Values, Payload>,
): ReactNode {
  const { label, className, title, onDone, ...form } = props;
  const [isOpen, setOpen] = useState(false);
  const close = (): void => setOpen(false);
  return (
    <>
      <button type="button" className={className} aria-haspopup="dialog" onClick={() => setOpen(true)}>
        {label}
      </button>
      {isOpen && (
        <Dialog title={title} onClose={close}>
          <DialogForm
            {...form}
            onCancel={close}
            onDone={(payload) => {
              close();
              onDone?.(payload);
            }}
          />
        </Dialog>
      )}
    </>
  );
}

function DialogForm<Values extends object, Payload extends Refusable>(
  props: DialogFormProps<Values, Payload>,
): ReactNode {
  const { initial, run, children, ...form } = props;
  const draft = useDraft(initial);
  return (
    <Form {...form} run={() => run(draft.values)}>
      {children(draft)}
    </Form>
  );
}

/** Asks first. The children say what will happen. */
export function ConfirmButton<Payload extends Refusable>({
  children,
  ...props
}: ButtonProps & Omit<FormProps<Payload>, 'submit'>): ReactNode {
  return (
    <FormButton isDangerous submit={props.label} initial={{}} {...props}>
      {() => <p>{children}</p>}
    </FormButton>
  );
}
