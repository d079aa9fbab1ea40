// A finished report inside the page, which then shows it in place of the form.

import { toExactJson } from '../io/json.js';

export function withReport(page: string, report: object): string {
  // With no "<" in it, no name in the data can close the element.
  const data = toExactJson(report).replaceAll('<', '\\u003c');
  return page.replace('<!-- report -->', () => `<script id="report" type="application/json">${data}</script>`);
}
