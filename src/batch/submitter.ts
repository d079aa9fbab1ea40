// Submits tasks to the queue and collects the replies. Redis may lose a job or run it twice, so the submitter keeps
// each task until it is answered, sends it again if need be, and takes only the first answer.

import { randomUUID } from 'node:crypto';
import type { Runner } from './dispatch.js';
import type { Reply, Task } from './job.js';
import { Mailbox } from './mailbox.js';
import { type Answer, isMachineFailure, type JobMessage, jobMessage, queueFailure, RELEASE } from './messages.js';
import { connectTwice, loadQueueLibraries } from './redis.js';
import { liveWorkers } from './roster.js';

/** Replies are read for this many ms at a stretch. Between stretches, the run is looked after. */
const ROUND = 200;
/** The least time between two searches for lost jobs, in ms. */
const AUDIT = 1000;
/** A job that vanishes this often from a Redis that has kept the run is given up. */
const MOST_LOSSES = 5;
/** Workers get this many rounds to come back, as after a restart of Redis, before their absence is noted. */
const GRACE = 10;
/** Withdrawing the jobs is given up after this many ms of silence. */
const PARTING = 2000;
const JOB_OPTIONS = { attempts: 100, backoff: 1000, removeOnComplete: true, removeOnFail: true };

export interface SubmitterSettings {
  redis: string;
  queue: string;
  inFlight: number;
  timeout: number;
  onNoWorkers?: () => void;
  onNote?: (message: string) => void;
}

interface Pending {
  number: number;
  task: Task;
  /** Of its latest copy in the queue. */
  id: string;
  /** Until Redis has taken that copy. */
  sending?: Promise<void>;
  /** A machine's failure on that copy, held while another worker is sought. */
  setback?: Reply;
  failedOn: Set<string | undefined>;
  losses: number;
  resolve(reply: Reply): void;
  reject(error: unknown): void;
}

export async function openSubmitter(settings: SubmitterSettings): Promise<Runner> {
  const { queue: name, timeout, onNoWorkers, onNote } = settings;
  const { bullmq } = await loadQueueLibraries();
  const [outgoing, incoming] = await connectTwice(settings.redis);
  const ignore = (): void => undefined;
  const queue = new bullmq.Queue<JobMessage>(name, { connection: outgoing.redis }).on('error', ignore);
  const view = new bullmq.Queue(name, { connection: incoming.redis, skipVersionCheck: true }).on('error', ignore);
  const run = randomUUID();
  const mailbox = new Mailbox(incoming, name, run);
  const pending = new Map<number, Pending>();
  const noted = new Set<string>();
  let [submitted, copies] = [0, 0];
  let broken: { error: unknown } | undefined;
  let closing: Promise<void> | undefined;

  const fail = (error: unknown): void => {
    broken ??= { error };
    for (const { reject } of pending.values()) reject(broken.error);
  };
  const finish = (job: Pending, reply: Reply): void => {
    pending.delete(job.number);
    job.resolve(reply);
  };
  const send = (job: Pending): void => {
    if (closing || broken) return;
    const message = jobMessage(run, job.number, job.task);
    job.id = `${run}-${copies++}`;
    job.setback = undefined;
    job.sending = outgoing
      .watch(queue.add('backtest', message, { ...JOB_OPTIONS, jobId: job.id }), message.task.length)
      .then(() => (job.sending = undefined), fail);
  };

  const receive = (answer: Answer | undefined): void => {
    const job = answer && pending.get(answer.number);
    if (!job) return;
    if (answer.final || !isMachineFailure(answer.reply)) return finish(job, answer.reply);
    job.setback = answer.reply;
    job.failedOn.add(answer.worker);
  };

  /** A machine's failure is the job's outcome only once no live worker is left to try. */
  const reassign = (workers: string[]): void => {
    for (const job of pending.values()) {
      if (!job.setback?.error) continue;
      const { code, message } = job.setback.error;
      if (!noted.has(message)) onNote?.(code === 'KERNEL_UNAVAILABLE' ? `On a worker: ${message}` : message);
      noted.add(message);
      if (workers.some((worker) => !job.failedOn.has(worker))) send(job);
      else finish(job, job.setback);
    }
  };

  /** A job is lost if it is neither in the queue nor answered. A reply is posted before its job leaves the queue. */
  const resendLost = async (isExcused: () => Promise<boolean>): Promise<void> => {
    const sent = [...pending.values()].filter((job) => !job.sending);
    if (sent.length === 0) return;
    const queued = new Set(await incoming.watch(view.getRanges(['waiting', 'active', 'delayed'], 0, -1)));
    for (let left = await mailbox.count(); left > 0; left--) receive(await mailbox.take(ROUND));
    const lost = sent.filter((job) => !queued.has(job.id) && pending.has(job.number) && !job.setback);
    const excused = await isExcused();
    if (lost.length === 0) return;
    onNote?.(`Redis has lost ${lost.length} of the jobs. They are sent again.`);
    for (const job of lost) {
      outgoing.watch(queue.remove(job.id)).catch(ignore);
      if (excused || ++job.losses < MOST_LOSSES) send(job);
      else
        finish(job, queueFailure(`Redis lost this job ${job.losses} times. Set its maxmemory-policy to noeviction.`));
    }
  };

  const isAnyoneConnected = async (): Promise<boolean> => {
    const clients = await incoming.watch(view.getWorkers()).catch(() => undefined);
    const database = incoming.redis.options.db ?? 0;
    return clients?.some(({ db }) => db === undefined || Number(db) === database) ?? true;
  };

  const supervise = async (): Promise<void> => {
    let lonelyRounds = 0;
    if (onNoWorkers && !(await isAnyoneConnected())) {
      onNoWorkers();
      lonelyRounds = GRACE;
    }
    let nextAudit = performance.now() + AUDIT;
    // If the lease has lapsed, Redis has restarted or this process was away, and losses are to be expected.
    let lapsed = false;
    const hasLapsed = async (): Promise<boolean> => (lapsed = !(await mailbox.keepOpen()) || lapsed);
    while (!closing && !broken) {
      const end = performance.now() + ROUND;
      do receive(await mailbox.take(ROUND));
      while (performance.now() < end);
      await hasLapsed();
      const workers = await liveWorkers(incoming, name);
      reassign(workers);
      if (workers.length > 0) lonelyRounds = 0;
      else if (pending.size > 0 && ++lonelyRounds === GRACE)
        onNote?.(`No worker of quantail ${RELEASE} is alive. The jobs wait for one.`);
      if (performance.now() < nextAudit) continue;
      await resendLost(hasLapsed);
      lapsed = false;
      // The search reads the whole queue, so a long one is searched less often.
      nextAudit = performance.now() + AUDIT + pending.size / 5;
    }
  };

  const withdraw = async (): Promise<void> => {
    // Without its lease, workers drop whatever of the run cannot be removed here.
    await new Mailbox(outgoing, name, run).remove();
    await Promise.allSettled(
      [...pending.values()].map(async (job) => {
        await job.sending;
        await outgoing.watch(queue.remove(job.id));
      }),
    );
  };
  const close = async (): Promise<void> => {
    incoming.close();
    await Promise.race([withdraw().catch(ignore), new Promise((resolve) => outgoing.onSilence(PARTING, resolve))]);
    outgoing.close();
    await Promise.allSettled([queue.close(), view.close()]);
  };

  for (const link of [outgoing, incoming]) link.onSilence(timeout, fail);
  // On the connection that the jobs take, so that it is there before them.
  new Mailbox(outgoing, name, run).keepOpen().catch(fail);
  supervise().catch((error: unknown) => closing ?? fail(error));
  return {
    capacity: settings.inFlight,
    run: (task) =>
      new Promise((resolve, reject) => {
        if (broken) return reject(broken.error);
        const job: Pending = { number: submitted++, task, id: '', failedOn: new Set(), losses: 0, resolve, reject };
        pending.set(job.number, job);
        send(job);
      }),
    close: () => (closing ??= close()),
  };
}
