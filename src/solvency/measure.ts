import { lossesIn } from "../engine/attribute.js";
import { tailFrames } from "../engine/frames.js";
import { headlineOf, standaloneScr } from "../engine/headline.js";
import type { ScannedNode } from "../engine/own-tail.js";
import { scan } from "../engine/scan.js";
import { type Study, withModel } from "../engine/study.js";
import { warnOfStandalones, warnOfTail } from "../engine/tail-warnings.js";
import type { Diagnostics } from "../model/faults.js";
import { isConsolidated, type Member, sideBySide } from "./perimeter.js";

/** A member at 100%, in the model's currency at the base rate. */
export interface Measured extends Member {
  rate: number;
  ownFunds: number;
  simulatedScr: number;
  /** The reported SCR if there is one, else the simulated. */
  scr: number;
  /** Its loss in the consolidated tail, at the share at which it is consolidated. */
  euler: number;
}

export interface Measurement {
  members: Measured[];
  /** The SCR of the consolidated members together. */
  diversified: number;
  /** The SCR of the group's share of every member, with no rule between them but tax. */
  atShares: number;
}

/** The simulated figures that the statement rests on. */
export function measure(study: Study, members: readonly Member[], diagnostics: Diagnostics): Measurement {
  const { group, scenarios, estimators } = study;
  const consolidatedWeight = (member: Member): number => (isConsolidated(member) ? member.included : 0);
  const solo = withModel(study, sideBySide(group, members, consolidatedWeight, false));
  const scanned = scan(solo.group, scenarios, estimators, { wanted: members.map((_, k) => group.nodes.length + k) });
  const together = withModel(study, sideBySide(group, members, consolidatedWeight, true));
  const scannedTogether = scan(together.group, scenarios, estimators, { wanted: [together.group.root] });
  const consolidated = headlineOf(together, scannedTogether);
  warnOfTail(together, scannedTogether.rootNav, diagnostics, together.group.root, "the consolidated entities");
  const simulated = members.flatMap(({ node: member, entity }, k) => {
    const node = group.nodes.length + k;
    return entity?.scr === undefined
      ? [{ name: group.nodes[member].id, node, scanned: scanned.standalone.get(node) as ScannedNode }]
      : [];
  });
  // Each entity's own ratio rests on its SCR, however small it is beside the group's.
  warnOfStandalones(solo, simulated, 0, diagnostics);
  const losses = lossesIn(solo.group, tailFrames(solo.group, scenarios, consolidated.tail));
  return {
    diversified: consolidated.figures.scr,
    atShares: headlineOf(
      withModel(
        study,
        sideBySide(group, members, ({ share }) => share, false),
      ),
    ).figures.scr,
    members: members.map((member, k) => {
      const carrier = group.nodes.length + k;
      const {
        base,
        exchange: { base: rate },
      } = solo.group.nodes[carrier];
      const simulated = standaloneScr(study, scanned, carrier);
      const [{ local, translation }] = losses[carrier].links;
      return {
        ...member,
        rate,
        ownFunds: rate * base.nav,
        simulatedScr: rate * simulated,
        scr: rate * (member.entity?.scr ?? simulated),
        euler: local + translation,
      };
    }),
  };
}
