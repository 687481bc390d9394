import { type Entry, Graph, type GunError, type Range } from '@x/graph';
import { Queue } from '../model/collections.js';
import { attempt } from '../model/host.js';
import { MEGABYTE, overLimit } from '../model/limits.js';
import { sizeOf } from '../model/patch.js';
import { Deferral, type DeferralOwner } from './deferral.js';
import type { Plugins } from './plugin.js';
import { judge, Verdict } from './verdict.js';
import type { Origin, TaggedWrite } from './write.js';

/** Past this much waiting for guards, a client that sends more is not read until its writes are through. */
const PAUSE_SIZE = 4 * MEGABYTE;

export interface PipelineOwner extends DeferralOwner {
  readonly plugins: Plugins;
  merge(write: TaggedWrite): void;
}

/** A write that waits in line, with what the guards have said of it so far. */
interface WaitingWrite {
  readonly write: TaggedWrite;
  readonly size: number;
  verdict: Verdict | undefined;
  /** The guards that wait for a write's turn have been asked. */
  hasHadTurn: boolean;
}

/** A task that runs once all that is ahead of it has been merged, refused or set aside for its time. */
type Barrier = () => void;

/** What one writer has waiting. It exists only while something does. */
class Line {
  readonly steps = new Queue<WaitingWrite | Barrier>();
  /** Writes that stepped out of line to wait for the clock, and are back. They go first. */
  readonly returned = new Queue<WaitingWrite>();
  /** The write whose guards are being waited for. */
  current: WaitingWrite | undefined;
  writeCount = 0;
  /** The entries of its writes, kept only from when a reader asks. */
  index: Graph | undefined;
  isAdvancing = false;
}

/**
 * Whose line a write joins. A client's replies have a line apart from its writes, since a rule that is judging one of
 * those writes may be waiting for such a reply. Each kind of write with no sender has a line of its own.
 */
function writerOf(origin: Origin): unknown {
  if (!('peer' in origin)) return origin.kind;
  return origin.kind === 'reply' && origin.peer.role === 'client' ? origin.peer.replyLine : origin.peer;
}

/**
 * Takes each writer's writes through the guards and the clock to the merge, in the order in which they were made.
 * A write is judged only after the same writer's earlier ones have been merged, so a rule sees their effect.
 */
export class WritePipeline {
  readonly deferral: Deferral;
  /** True during a call to a guard. */
  isJudging = false;
  readonly #owner: PipelineOwner;
  readonly #lines = new Map<unknown, Line>();
  readonly #merge: (write: TaggedWrite) => void;
  #waitingSize = 0;

  constructor(owner: PipelineOwner) {
    this.#owner = owner;
    this.#merge = (write) => owner.merge(write);
    this.deferral = new Deferral(owner);
  }

  get isOrdered(): boolean {
    return this.#owner.plugins.orderedGuards.length > 0;
  }

  submit(write: TaggedWrite): void {
    const { plugins, limits } = this.#owner;
    const writer = writerOf(write.origin);
    const mayOvertake = this.deferral.holdsBack(writer) && this.isOrdered;
    const hasTurn = !mayOvertake && (this.#lines.size === 0 || !this.#lines.has(writer));
    if (hasTurn && plugins.writeGuards.length === 0) return this.deferral.admit(write, writer, this.#merge);
    if (this.#waitingSize > limits.backlogSize)
      return this.#owner.refuse(write, overLimit(limits, 'backlogSize', 'BUSY'));
    const verdict = this.#judge(hasTurn ? plugins.writeGuards : plugins.concurrentGuards, write);
    if (hasTurn && !verdict?.pending.length) return this.#conclude(write, writer, verdict);

    const line = this.#lineOf(writer);
    line.steps.push(this.#waiting(line, write, verdict, hasTurn));
    const { peer } = write;
    if (this.#waitingSize > PAUSE_SIZE && peer?.role === 'client' && !peer.isPaused) line.steps.push(peer.pause());
    this.#advance(line, writer);
  }

  /** Runs `task` once what came before it from this origin has been dealt with: at once, if it has. */
  after(origin: Origin, task: Barrier): void {
    const line = this.#lines.size > 0 && this.#lines.get(writerOf(origin));
    if (line) line.steps.push(task);
    else task();
  }

  countFrom(origin: Origin): number {
    return this.#lines.size === 0 ? 0 : (this.#lines.get(writerOf(origin))?.writeCount ?? 0);
  }

  /** Whether a write that waits in this origin's line has an entry in the range. */
  touches(origin: Origin, range: Range): boolean {
    const line = this.#lines.get(writerOf(origin));
    if (!line) return false;
    if (!line.index) {
      line.index = new Graph();
      for (const step of [line.current, ...line.returned.toArray(), ...line.steps.toArray()]) {
        if (typeof step === 'object') for (const entry of step.write.entries) line.index.merge(entry);
      }
    }
    return line.index.read({ ...range, limit: 1 }).length > 0;
  }

  /** Asks every guard about a write, out of line and without merging it. Gives the entries that they allow. */
  async check(write: TaggedWrite): Promise<{ allowed: readonly Entry[]; error: GunError | undefined }> {
    const verdict = this.#judge(this.#owner.plugins.writeGuards, write);
    await Promise.all(verdict?.pending ?? []);
    return { allowed: write.entries.filter((entry) => !verdict?.excluded.has(entry)), error: verdict?.error };
  }

  #judge(guards: Plugins['guards'], write: TaggedWrite, earlier?: Verdict): Verdict | undefined {
    const wasJudging = this.isJudging;
    this.isJudging = true;
    const verdict = judge(guards, write, earlier);
    this.isJudging = wasJudging;
    return verdict;
  }

  #lineOf(writer: unknown): Line {
    const line = this.#lines.get(writer) ?? new Line();
    this.#lines.set(writer, line);
    return line;
  }

  #waiting(line: Line, write: TaggedWrite, verdict: Verdict | undefined, hasHadTurn: boolean): WaitingWrite {
    const size = sizeOf(write.entries);
    this.#waitingSize += size;
    line.writeCount++;
    if (line.index) for (const entry of write.entries) line.index.merge(entry);
    return { write, size, verdict, hasHadTurn };
  }

  #leave(line: Line, { write, size }: WaitingWrite): void {
    this.#waitingSize -= size;
    line.writeCount--;
    if (line.index) for (const entry of write.entries) line.index.retract(entry);
  }

  /** Works through a line until it is empty, or a guard has to be waited for. */
  #advance(line: Line, writer: unknown): void {
    if (line.current || line.isAdvancing) return;
    line.isAdvancing = true;
    while (!line.current) {
      const isBehindClock = this.deferral.holdsBack(writer);
      const returned = line.returned.shift();
      const step = returned ?? line.steps.shift();
      if (!step) break;
      if (typeof step === 'function') attempt(this.#owner.host, step, undefined);
      else if (returned || !isBehindClock || !this.#stepOut(line, writer, step)) this.#takeTurn(line, writer, step);
    }
    line.isAdvancing = false;
    if (!line.current) this.#lines.delete(writer);
  }

  /** A write from the future, behind another that waits for the clock, is not judged until that one has been merged. */
  #stepOut(line: Line, writer: unknown, step: WaitingWrite): boolean {
    const comeBack = (write: TaggedWrite): void => {
      const current = this.#lineOf(writer);
      current.returned.push(this.#waiting(current, write, step.verdict, false));
      this.#advance(current, writer);
    };
    const isOut = !step.hasHadTurn && this.deferral.holdWhole(step.write, writer, comeBack);
    if (isOut) this.#leave(line, step);
    return isOut;
  }

  #takeTurn(line: Line, writer: unknown, step: WaitingWrite): void {
    const { host, plugins } = this.#owner;
    const { write } = step;
    if (!step.hasHadTurn) step.verdict = this.#judge(plugins.orderedGuards, write, step.verdict);
    const finish = (): void => {
      const verdict = step.verdict ?? new Verdict();
      this.#leave(line, step);
      verdict.recheck(plugins.guards, write);
      attempt(host, () => this.#conclude(write, writer, verdict), undefined);
    };
    if (!step.verdict?.pending.length) return finish();
    line.current = step;
    Promise.all(step.verdict.pending).then(() => {
      // A listener's write during the merge joins the line, and waits for the loop below.
      line.isAdvancing = true;
      line.current = undefined;
      finish();
      line.isAdvancing = false;
      this.#advance(line, writer);
    });
  }

  #conclude(write: TaggedWrite, writer: unknown, verdict: Verdict | undefined): void {
    if (verdict?.error && !write.offer) return this.#owner.refuse(write, verdict.error);
    if (verdict?.error) write.skipped?.(verdict.error);
    const excluded = verdict?.excluded;
    const allowed = excluded?.size
      ? { ...write, entries: write.entries.filter((entry) => !excluded.has(entry)) }
      : write;
    this.deferral.admit(allowed, writer, this.#merge);
  }
}
