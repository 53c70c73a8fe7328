import type { ReactNode } from 'react';
import type { Tone } from './badge.js';
import { Icon, type IconName } from './icon.js';

interface Section {
  title: string;
  actions?: ReactNode;
  children?: ReactNode;
}

interface PageProps extends Section {
  lead?: ReactNode;
  badge?: ReactNode;
  /** A link to the list that this page is part of. */
  parent?: ReactNode;
}

export function Page({ title, lead, badge, parent, actions, children }: PageProps): ReactNode {
  return (
    <div className="page">
      <title>{`${title} · Hookwell`}</title>
      <div className="page-head">
        <div>
          {parent && <div className="parent">{parent}</div>}
          <div className="row">
            <h1>{title}</h1>
            {badge}
          </div>
          {lead && <p className="muted">{lead}</p>}
        </div>
        {actions && <div className="row">{actions}</div>}
      </div>
      {children}
    </div>
  );
}

/** `flush` lets a table reach the edges. */
export function Card({ title, actions, flush, children }: Partial<Section> & { flush?: boolean }): ReactNode {
  return (
    <section className="card">
      {title && (
        <div className="card-head">
          <h2>{title}</h2>
          {actions && <div className="row">{actions}</div>}
        </div>
      )}
      {flush ? children : <div className="card-body stack">{children}</div>}
    </section>
  );
}

export function Banner({ tone, title, actions, children }: Section & { tone: Tone }): ReactNode {
  return (
    <div className={`banner ${tone}`} role={tone === 'bad' ? 'alert' : 'status'}>
      <div className="stack tight">
        <strong>{title}</strong>
        {children}
      </div>
      {actions && <div className="row">{actions}</div>}
    </div>
  );
}

export function Empty({ icon, title, actions, children }: Section & { icon: IconName }): ReactNode {
  return (
    <div className="empty">
      <Icon name={icon} />
      <strong>{title}</strong>
      <p className="muted">{children}</p>
      {actions}
    </div>
  );
}

/** Labelled values. One that is null or false is left out. */
export function Facts({ facts }: { facts: Record<string, ReactNode> }): ReactNode {
  return (
    <dl className="facts">
      {Object.entries(facts)
        .filter(([, value]) => value != null && value !== false)
        .map(([label, value]) => (
          <div key={label}>
            <dt>{label}</dt>
            <dd>{value}</dd>
          </div>
        ))}
    </dl>
  );
}

export function Figure({
  label,
  value,
  children,
}: {
  label: string;
  value: ReactNode;
  children?: ReactNode;
}): ReactNode {
  return (
    <div className="card figure">
      <span className="muted">{label}</span>
      <strong>{value}</strong>
      <div className="muted small">{children}</div>
    </div>
  );
}
