import { tableOne } from './applications.js';
import { calibration } from './calibration.js';

export function run(report, { runs }) {
  report.title('Replication: CAViaR');
  report.text(`Figures in [brackets] are from Table 1 of Robert Engle and Simone Manganelli, "CAViaR: conditional
    autoregressive value at risk by regression quantiles", unless marked. DQ is their dynamic quantile test.`);
  tableOne(report);
  calibration(report, runs ?? 1000);
}
