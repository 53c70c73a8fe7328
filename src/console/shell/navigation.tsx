import type { ReactNode } from 'react';
import { NavLink } from 'react-router';
import { useRead } from '../api/queries.js';
import { GatewayDocument } from '../generated/graphql.js';
import { Icon, type IconName } from '../ui/icon.js';
import { useAddress } from './links.js';
import { useScope } from './viewer.js';

type Entry = [path: string, label: string, icon: IconName];

const FOR_EVERYONE: Entry[] = [
  ['/', 'Overview', 'chart'],
  ['/subscriptions', 'Subscriptions', 'plug'],
  ['/deliveries', 'Deliveries', 'send'],
  ['/recovery', 'Recovery', 'undo'],
  ['/entities', 'Entities', 'box'],
  ['/catalogue', 'Catalogue', 'book'],
];

const FOR_ADMINS: Entry[] = [
  ['/tenants', 'Tenants', 'building'],
  ['/integrations', 'Integrations', 'grid'],
  ['/keys', 'Keys', 'key'],
  ['/promotions', 'Promotions', 'up'],
  ['/audit', 'Audit log', 'list'],
];

export function Navigation(): ReactNode {
  const { isAdmin } = useScope();
  const address = useAddress();
  const managementUrl = useRead(GatewayDocument, {}, { enabled: isAdmin }).data?.gateway.managementUrl;
  const link = ([path, label, icon]: Entry): ReactNode => (
    <NavLink key={path} to={address(path)} end={path === '/'}>
      <Icon name={icon} />
      {label}
    </NavLink>
  );
  const outside = (href: string, label: string): ReactNode => (
    <a href={href} target="_blank" rel="noreferrer">
      <Icon name="out" />
      {label}
    </a>
  );

  return (
    <nav aria-label="Main">
      {FOR_EVERYONE.map(link)}
      {isAdmin && <span className="nav-heading">Admin</span>}
      {isAdmin && FOR_ADMINS.map(link)}
      <span className="nav-heading">Tools</span>
      {outside('/graphql', 'Playground')}
      {managementUrl && outside(managementUrl, 'RabbitMQ')}
    </nav>
  );
}
