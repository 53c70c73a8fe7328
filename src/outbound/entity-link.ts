/** The gateway's own route to an entity's latest state, as a link template. */
export function gatewayLinkTemplate(publicUrl: string, apiVersion: string): string {
  const base = publicUrl.replace(/\/+$/, '');
  return `${base}/api/${encodeURIComponent(apiVersion)}/tenants/{tenant}/entities/{type}/{id}`;
}

export function fillLinkTemplate(template: string, values: Record<'tenant' | 'type' | 'id', string>): string {
  return template.replace(/\{(tenant|type|id)\}/g, (_match, name: keyof typeof values) =>
    encodeURIComponent(values[name]),
  );
}
