// Shows a report of any kind.

import { bookView } from './book-view.js';
import { sweepCharts } from './charts.js';
import { evaluationView } from './evaluation-view.js';
import type { Editing } from './positions-view.js';
import { seriesView } from './series-view.js';
import type { AnyReport } from './work.js';

function fill(container: HTMLElement, views: (HTMLElement | null)[]): void {
  container.replaceChildren(...views.filter((view) => view !== null));
  sweepCharts();
}

export const clearReport = (container: HTMLElement): void => fill(container, []);

export function showReport(container: HTMLElement, report: AnyReport, editing?: Editing, chosen = 0): void {
  if ('kind' in report)
    return fill(container, report.kind === 'risk' ? bookView(report, editing) : evaluationView(report));
  const choose = (index: number): void => {
    showReport(container, report, editing, index);
    container.querySelector('select')?.focus();
  };
  fill(container, seriesView(report, chosen, choose));
}
