import { PAPER_DESIGN } from '../../baselines.js';
import { hangSeng } from './applications.js';
import { asymptoticDeviations } from './asymptotic.js';
import { coverage } from './coverage.js';
import { N } from './design.js';
import { againstNelderMead, tablesOneAndTwo, tableThree } from './estimates.js';

export function run(report, { runs }) {
  report.title('Replication: location-scale quantile regression');
  report.text(`Figures in [brackets] are from Jungsik Noh and Sangyeol Lee, "Quantile regression for location-scale time
    series models with conditional heteroscedasticity".`);
  const design = Object.entries(PAPER_DESIGN).map(([name, value]) => `\`${name}\` ${value}`);
  report.text(`Simulations follow the paper's design: ${N} returns from \`locationScale({ ar: 1, ma: 1 })\` with
    ${design.join(', ')}. Innovations are normal, or skewed t with 4 degrees of freedom and a skew of 0.71. Paths have a
    burn-in of 500 days, and runs are seeded from 1 upwards.`);
  asymptoticDeviations(report);
  const simulation = tablesOneAndTwo(report, runs ?? 200);
  tableThree(report, simulation);
  coverage(report, runs ?? 250);
  againstNelderMead(report, runs ?? 200);
  hangSeng(report);
}
