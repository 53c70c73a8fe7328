import { AxeBuilder } from '@axe-core/playwright';
import { afterAll, afterEach, beforeAll, expect } from '@jest/globals';
import {
  type Browser,
  type BrowserContextOptions,
  chromium,
  type Locator,
  type Page,
  expect as playwrightExpect,
} from '@playwright/test';
import { findChromium } from '../../scripts/launcher/chromium.js';
import type { TestGateway } from '../support/gateway.js';

const PATIENCE_MS = 20_000;

/** Playwright's assertions, which wait for the page. */
export const see = playwrightExpect.configure({ timeout: PATIENCE_MS });

export type Open = ReturnType<typeof useBrowser>;

/**
 * One Chromium for the file. A test fails if its pages log an error, which a breach of the content
 * security policy is too, or ask anything of another origin.
 */
export function useBrowser(gateway: TestGateway) {
  let browser: Browser;
  const complaints: string[] = [];
  beforeAll(async () => {
    const executablePath = findChromium();
    if (!executablePath)
      throw new Error('These tests need Chromium. Run `npm test`, or see docs/console.md.');
    browser = await chromium.launch({ executablePath, args: ['--disable-quic'] });
  });
  afterEach(async () => {
    const found = complaints.slice();
    await Promise.all(browser.contexts().map((context) => context.close()));
    complaints.length = 0;
    expect(found).toEqual([]);
  });
  afterAll(() => browser?.close());

  /** Opens a path under /console in a new profile, signed in as a link does it. */
  return async function open(key: string | null, path = '', options: BrowserContextOptions = {}) {
    const context = await browser.newContext({
      baseURL: `${gateway.url}/console/`,
      permissions: ['clipboard-read', 'clipboard-write'],
      ...options,
    });
    context.setDefaultTimeout(PATIENCE_MS);
    context.on('weberror', (error) => complaints.push(String(error.error())));
    context.on('console', (message) => {
      // The browser itself logs the 401 with which the gateway refuses a key.
      if (message.type() === 'error' && !message.text().includes('status of 401'))
        complaints.push(message.text());
    });
    context.on('request', (request) => {
      if (!request.url().startsWith(`${gateway.url}/`)) complaints.push(`Asked for ${request.url()}`);
    });
    const page = await context.newPage();
    await page.goto(key === null ? `./${path}` : `./${path}#token=${key}`);
    return page;
  };
}

export const button = (within: Page | Locator, name: string) =>
  within.getByRole('button', { name, exact: true });
export const link = (within: Page | Locator, name: string) => within.getByRole('link', { name, exact: true });
export const field = (within: Page | Locator, label: string) => within.getByLabel(label, { exact: true });
export const rows = (page: Page, table: string) =>
  page.getByRole('table', { name: table, exact: true }).locator('tbody tr');

export async function loaded(page: Page, heading: string) {
  await see(page.getByRole('heading', { level: 1 })).toHaveText(heading);
  await see(page.locator('[aria-busy]')).toHaveCount(0);
}

/** By the sidebar. */
export async function goTo(page: Page, name: string) {
  const menu = button(page, 'Menu');
  if (page.viewportSize()!.width < 800) await menu.click();
  await link(page.getByRole('navigation'), name).click();
  await loaded(page, name);
}

/** Presses a button, fills the dialog that opens, and submits it. */
export async function inDialog(opener: Locator, submit: string, texts: Record<string, string> = {}) {
  await opener.click();
  const dialog = opener.page().getByRole('dialog');
  for (const [label, text] of Object.entries(texts)) await field(dialog, label).fill(text);
  await button(dialog, submit).click();
}

/** Reads the first secret of the dialog that shows it once, and closes that. */
export async function takeSecret(page: Page, label: string) {
  const secret = await page
    .getByRole('dialog')
    .getByRole('group', { name: label })
    .locator('code')
    .innerText();
  await button(page, 'Done').click();
  return secret;
}

/** No serious or critical axe violation, and nothing wider than the window. */
export async function expectAccessible(page: Page) {
  // The legacy mode spares a second page for each run, and differs only for frames.
  const { violations } = await new AxeBuilder({ page })
    .setLegacyMode()
    .options({ resultTypes: ['violations'] })
    .analyze();
  const serious = violations
    .filter(({ impact }) => impact === 'serious' || impact === 'critical')
    .flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`));
  const overflow = await page.evaluate(() => document.documentElement.scrollWidth - innerWidth);
  expect({ url: page.url(), serious, overflow }).toEqual({ url: page.url(), serious: [], overflow: 0 });
}
