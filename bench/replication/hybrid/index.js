import { tableSeven, tableSix } from './applications.js';
import { coverage, tableOne, tablesThreeAndFour, tableTwo } from './estimates.js';
import { asymmetry, tableFive } from './tests.js';

export function run(report, { runs = 1000 }) {
  report.title('Replication: the hybrid quantile estimator');
  report.text(`Figures in [brackets] are from Guochang Wang, Ke Zhu, Guodong Li and Wai Keung Li, "Hybrid quantile
    estimation for asymmetric power GARCH models". Our copy of its tables is partly garbled, so a cell that could not be
    read or placed has no bracket. A figure after ± is one Monte Carlo standard error.`);
  report.text(`Simulations follow the paper's design: \`omega\` 0.1, \`alphaMinus\` 0.15, \`beta\` 0.9, and normal or
    Student innovations of variance 1. Each cell has ${runs} runs, seeded 1 to ${runs}, without burn-in. Cells share
    their seeds, so their errors are correlated. The second step is the paper's and our default, with its signs
    constrained, unless marked as free (\`constrained: false\`). A missing interval counts as not covering, and a missing p-value as not
    rejecting.`);
  tableOne(report);
  tableTwo(report);
  tablesThreeAndFour(report, runs);
  coverage(report, runs);
  tableFive(report, runs);
  asymmetry(report, runs);
  tableSix(report);
  tableSeven(report);
}
