// What we hold the measurements to. Targets go to the terminal only: the pages get the figures, and never a verdict.

let pending = [];

/** Notes a target, with the figure that it is about. */
export function target(figure, goal, isMet) {
  pending.push({ figure, goal, isMet });
}

/** Prints the targets noted since the last call, and how many were met. */
export function printTargets(name) {
  if (pending.length === 0) return;
  for (const { figure, goal, isMet } of pending)
    console.log(`${isMet ? 'met   ' : 'MISSED'}  ${figure} (target: ${goal})`);
  const met = pending.filter(({ isMet }) => isMet).length;
  console.log(`${name}: ${met} met, ${pending.length - met} missed.\n`);
  pending = [];
}
