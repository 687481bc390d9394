import type { Process } from '../peers/process.js';
import { ISSUES } from '../peers/rules.js';
import { wasGarbled } from './hindsight.js';
import type { Ending, Stage, Story } from './story.js';

interface Team {
  readonly soul: string;
  readonly founder: Process;
  readonly foundedMs: number;
  isAcked: boolean;
  hasIssue: boolean;
}

/** A client makes a team and then an issue in it. The relay's rule for the issue reads the team, so order decides. */
export class Teams implements Story {
  readonly #stage: Stage;
  readonly #teams: Team[] = [];

  constructor(stage: Stage) {
    this.#stage = stage;
  }

  step(founder: Process): void {
    const { world, calls } = this.#stage;
    const { name, isRelay, dials } = founder.plan;
    // With two relays, one may confirm the team and the other be the first to get the issue.
    if (isRelay || dials.length > 1) return;
    const soul = `team${this.#teams.length}`;
    const team: Team = { soul, founder, foundedMs: world.nowMs, isAcked: false, hasIssue: false };
    this.#teams.push(team);
    // A path that has to be looked up must not let the issue pass.
    const settings = world.random.chance(0.3) && { settings: { theme: 'dark' } };
    calls.put(founder, [soul], { owner: name, ...settings }, (isAcked) => {
      team.isAcked = isAcked;
    });
    calls.put(founder, [soul + ISSUES], { first: 'open' }, (isAcked) => {
      team.hasIssue = isAcked;
    });
    // Writing the owner again must not put the first write off until after the issue.
    if (world.random.chance(0.2)) calls.put(founder, [soul], { owner: name });
  }

  check({ truth }: Ending): void {
    for (const { soul, founder, foundedMs, isAcked, hasIssue } of this.#teams) {
      if (!isAcked || (founder.plan.disk && !hasIssue) || wasGarbled(this.#stage, founder.plan, foundedMs)) continue;
      // With no store the ack is the relay's, so a refusal withholds it.
      if (!hasIssue && !founder.alive) continue;
      this.#stage.world.judge(
        'judged too early',
        !truth.entry(soul + ISSUES, 'first') && `${founder.id}'s issue in ${soul}`,
      );
    }
  }
}
