import { type ReactNode, use, useEffect, useRef, useState } from 'react';
import { useLocation, useNavigate } from 'react-router';
import { setSession } from '../api/session.js';
import { SelectField } from '../forms/fields.js';
import { wordOf } from '../ui/format.js';
import { Icon } from '../ui/icon.js';
import { Brand } from './brand.js';
import { integrationChoices } from './integration-choices.js';
import { useAddress } from './links.js';
import { Navigation } from './navigation.js';
import { ThemeSwitch } from './theme-switch.js';
import { useIntegrations, useScope, ViewerContext } from './viewer.js';

export function Frame({ children }: { children: ReactNode }): ReactNode {
  const { integration, readOnly } = use(ViewerContext)!;
  const { pathname } = useLocation();
  const main = useRef<HTMLElement>(null);
  const shownPath = useRef(pathname);
  const [isMenuOpen, setMenuOpen] = useState(false);
  // A new page starts at its top, for the eye and for the keyboard.
  useEffect(() => {
    if (shownPath.current === pathname) return;
    shownPath.current = pathname;
    setMenuOpen(false);
    main.current!.focus({ preventScroll: true });
    scrollTo(0, 0);
  }, [pathname]);

  return (
    <div className="frame">
      <header className="sidebar">
        <button type="button" className="skip" onClick={() => main.current!.focus()}>
          Skip to content
        </button>
        <div className="sidebar-head">
          <Brand />
          <button
            type="button"
            className="quiet menu-button"
            aria-label="Menu"
            aria-expanded={isMenuOpen}
            onClick={() => setMenuOpen(!isMenuOpen)}
          >
            <Icon name={isMenuOpen ? 'close' : 'menu'} />
          </button>
        </div>
        <div className={isMenuOpen ? 'menu open' : 'menu'}>
          {integration ? (
            <div className="identity">
              <strong>{integration.name}</strong>
              <span className="muted small">
                {wordOf(integration.stage)}
                {readOnly && ' · Read-only'}
              </span>
            </div>
          ) : (
            <IntegrationSwitch />
          )}
          <Navigation />
          <div className="sidebar-foot">
            <ThemeSwitch />
            <button type="button" onClick={() => setSession({ token: null })}>
              Sign out
            </button>
          </div>
        </div>
      </header>
      <main ref={main} tabIndex={-1}>
        {children}
      </main>
    </div>
  );
}

function IntegrationSwitch(): ReactNode {
  const { integrationId } = useScope();
  const [, section] = useLocation().pathname.split('/');
  const navigate = useNavigate();
  const address = useAddress();
  return (
    <SelectField
      label="Showing"
      name="scope"
      value={integrationId ?? ''}
      choices={[['', 'All integrations'], ...integrationChoices(useIntegrations())]}
      onChange={(integration) => void navigate(address(`/${section}`, { integration }))}
    />
  );
}
