// The worker's side: it repeats the game's calls on the real crowd, steps it, and sends back what the main thread mirrors.
import type { Crowd } from '../api/crowd.ts';
import type { CrowdOptions } from '../api/types.ts';
import { findDirector } from '../behaviour/director.ts';
import type { Change } from '../navigation/features.ts';
import { loadNavigation } from '../navigation/saving.ts';
import { takeOverOf } from '../orders/link-crossing.ts';
import { hasBehaviour, readSave, restoreInto, saveCrowd } from '../saving/save-crowd.ts';
import type { NpcSettings } from '../simulation/settings.ts';
import { claimNext, entityOf } from '../world/entities.ts';
import { installSteering, receiveParts, reportSteering } from './behaviours.ts';
import { type Port, type Reply, type Request, type Setup, transferablesOf } from './protocol.ts';
import { writeSnapshot } from './snapshot.ts';

type Create = (options: CrowdOptions) => Crowd;

/** What the main thread asks for beside the crowd's own commands. */
const OWN_COMMANDS: Record<string, (crowd: Crowd, argument: never) => unknown> = {
  change: (crowd, change: Change) => crowd.navigation.apply(change),
  settle: (crowd) => crowd.navigation.settled(),
  defaults: (crowd, defaults: NpcSettings) => (crowd.simulation.defaults = defaults),
  claim: (crowd, entity: number) => claimNext(crowd.simulation, entity),
  takeOver: (crowd, entity: number) => takeOverOf(crowd.simulation, entity)(),
  // The link may have been removed, or the NPC across it, while the news was on its way.
  finishLink: (crowd, npc: number) =>
    crowd.simulation.traversals.get(entityOf(crowd.simulation, npc))?.takenOver && crowd.finishLink(npc),
};

function open({ saved, navigation, ...options }: Setup, create: Create): Crowd {
  const crowd = create({ ...options, navigation: loadNavigation(navigation) });
  const { events } = crowd.simulation;
  if (saved) {
    const save = readSave(saved);
    if (hasBehaviour(save)) installSteering(crowd);
    restoreInto(crowd, save);
    // The main thread has restored these too, and delivers them.
    events.notices.length = events.footsteps.count = 0;
  }
  events.held = true;
  return crowd;
}

function save(crowd: Crowd, footsteps: Float64Array): Uint8Array {
  const rows = crowd.simulation.events.footsteps;
  rows.append(footsteps);
  const bytes = saveCrowd(crowd);
  rows.count = 0;
  return bytes;
}

function answer(crowd: Crowd, request: Request): Reply {
  const sim = crowd.simulation;
  const { events } = sim;
  for (const [name, ...args] of request.commands) {
    if (name in OWN_COMMANDS) OWN_COMMANDS[name](crowd, args[0] as never);
    else Reflect.apply(crowd[name as 'stop'], crowd, args);
  }
  for (const [entity, target] of request.followed) Object.assign(sim.plans.get(entity) ?? {}, { target });
  sim.levels.viewers = request.viewers;
  if (request.behaviour) receiveParts(crowd, request.behaviour);
  const saved = request.save && save(crowd, request.save);
  events.wantsFootsteps = request.wants.footsteps;
  events.wantsDecisions = request.wants.decisions;
  crowd.timing = request.wants.timing;
  crowd.update(request.dt);
  return {
    snapshot: writeSnapshot(sim, request.snapshot),
    capacity: sim.capacity,
    clock: sim.clock,
    counters: sim.counters,
    traversals: sim.traversals,
    notices: events.notices.splice(0).map((notice) => (Reflect.deleteProperty(notice.event, 'takeOver'), notice)),
    footsteps: events.footsteps.take(),
    decisions: events.decisions.take(),
    behaviour: request.behaviour && reportSteering(findDirector(sim)!),
    saved,
    answers: request.questions.map(([reading, npc]) => crowd[reading](npc)),
  };
}

/** Answers a worker's crowd. A fault is left uncaught, which is how the main thread hears of it. */
export function serve(port: Port, create: Create): void {
  let crowd: Crowd | undefined;
  port.addEventListener('message', ({ data }) => {
    if (!crowd) {
      crowd = open(data as Setup, create);
      return port.postMessage('ready', []);
    }
    const reply = answer(crowd, data as Request);
    port.postMessage(reply, transferablesOf(reply.snapshot, reply.footsteps.buffer, reply.decisions.buffer));
  });
}
