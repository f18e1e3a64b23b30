// Joins the town, the courier and the rules to what the player sees, hears and presses.
import type { SceneCrowd } from 'babylon-footfall';
import type { Point } from 'babylon-footfall/core';
import { Scenery } from '../scenery/scenery.ts';
import { Traffic } from '../scenery/traffic.ts';
import type { Cast } from '../shared/cast.ts';
import { byId } from '../shared/dom.ts';
import { Metronome } from '../shared/metronome.ts';
import type { LitScene } from '../shared/stage.ts';
import { at } from '../town/layout.ts';
import type { TownLife } from '../town/life.ts';
import { FollowCamera, FRAMINGS } from './camera.ts';
import { Courier, COURIER_RADIUS } from './courier.ts';
import { screenButton, SHORT_OF_TIME, showResult, showScreen, showStatus, toast, type Screen } from './hud.ts';
import { Input } from './input.ts';
import { Locals } from './locals.ts';
import { Markers } from './markers.ts';
import { drawMinimap } from './minimap.ts';
import { PENALTY, Round, START } from './round.ts';
import { Sound } from './sound.ts';

/** Seconds between redrawings of the map and of the route on it. */
const MAP_INTERVAL = 0.15;
/** Touching a car that goes faster than this is an accident, m/s. */
const ACCIDENT_SPEED = 1.5;
const KNOCK_SPEED = 7;

export class Game {
  readonly courier: Courier;
  readonly camera: FollowCamera;
  readonly sound = new Sound();
  screen: Screen = 'title';
  /** There is none on a stroll. */
  round?: Round;
  private readonly input: Input;
  private readonly scenery: Scenery;
  private readonly traffic: Traffic;
  private readonly markers: Markers;
  private readonly locals: Locals;
  private route: Point[] = [];
  private readonly beat = new Metronome();

  constructor(
    lit: LitScene,
    readonly crowd: SceneCrowd,
    readonly life: TownLife,
    cast: Cast,
  ) {
    this.scenery = new Scenery(lit);
    this.traffic = new Traffic(lit, life);
    this.markers = new Markers(lit.scene);
    this.locals = new Locals(crowd, cast);
    this.camera = new FollowCamera(lit);
    this.courier = new Courier(
      crowd.core,
      crowd.addBody({ position: START, radius: COURIER_RADIUS, character: cast.courier }),
    );
    // It jogs into the title screen's picture, and so faces the camera.
    this.courier.place(at(START.x, START.z + 2));
    this.courier.goTo(START);
    this.courier.onBump = () => this.mishap('bump');
    this.input = new Input(byId<HTMLCanvasElement>('canvas'), {
      point: (x, y) => this.courier.goTo(this.camera.groundAt(x, y)),
      press: (button) => (button === 'pause' ? this.togglePause() : screenButton(button)?.click()),
    });
    crowd.onFootstepObservable.add(({ npc, position, speed }) =>
      this.sound.footstep(position, this.courier.position, speed, npc),
    );

    const buttons = {
      start: () => this.begin(new Round()),
      again: () => this.begin(new Round()),
      stroll: () => this.begin(undefined),
      pause: () => this.togglePause(),
      resume: () => this.togglePause(),
      quit: () => this.show('title'),
      leave: () => this.show('title'),
    };
    for (const [id, press] of Object.entries(buttons)) byId(id).addEventListener('click', press);
    addEventListener('blur', () => this.round && this.screen === 'playing' && this.togglePause());
  }

  show(screen: Screen): void {
    this.screen = screen;
    if (screen === 'title') this.round = undefined;
    if (screen === 'end') this.courier.route = [];
    this.input.enabled = screen === 'playing';
    this.camera.framing = screen === 'title' ? FRAMINGS.title : FRAMINGS.play;
    showScreen(screen);
  }

  update(dt: number): void {
    const { courier, camera, life } = this;
    const { stick, pace } = this.input.read();
    if (this.screen === 'paused') return;
    this.beat.advance(dt);

    courier.update(stick, pace, dt);
    this.meetCars();
    life.update(dt);
    this.crowd.update(dt);
    if (this.screen === 'playing') this.runClock(dt);

    const address = this.round?.delivery?.place;
    if (this.beat.every(MAP_INTERVAL)) {
      this.route = (address && this.crowd.navigation.findRoute(courier.position, address)?.points) ?? [];
      drawMinimap(byId<HTMLCanvasElement>('minimap'), this.crowd.core, courier.position, this.route);
    }
    if (life.alarmRings && this.beat.every(0.8)) this.sound.play('alarm');
    camera.follow(courier.position, courier.velocity, dt);
    this.scenery.reveal(courier.position, dt);
    this.traffic.update(dt);
    this.markers.update(courier.position, this.route, dt);
    this.locals.expect(this.round?.delivery);
    showStatus(this.round);
  }

  private begin(round: Round | undefined): void {
    this.sound.wake();
    this.life.giveAllClear();
    this.courier.place(START);
    this.round = round;
    this.show('playing');
    if (round) toast('Follow the arrow!', true);
  }

  private togglePause(): void {
    if (this.screen === 'playing') this.show('paused');
    else if (this.screen === 'paused') this.show('playing');
  }

  private runClock(dt: number): void {
    const { round, sound, life } = this;
    if (!round) return;
    const shown = Math.ceil(round.secondsLeft);
    const points = round.update(this.courier.position, dt);
    const { delivery, outcome } = round;
    if (outcome) {
      sound.play(outcome);
      showResult(round);
      this.show('end');
    } else if (points && delivery) {
      sound.play('delivered');
      toast(`Delivered! +${points} points, +${delivery.seconds} s`, true);
      if (delivery.trouble) sound.play(delivery.trouble);
      if (delivery.trouble === 'train') life.train.call();
      if (delivery.trouble === 'alarm') life.soundAlarm();
    } else if (shown <= SHORT_OF_TIME + 1 && Math.ceil(round.secondsLeft) < shown) sound.play('tick');
  }

  private mishap(kind: keyof typeof PENALTY): void {
    if (this.screen !== 'playing') return;
    this.sound.play(kind);
    this.round?.penalise(kind);
    toast(`${kind === 'car' ? 'Mind the car!' : 'Sorry!'}${this.round ? ` −${PENALTY[kind]} s` : ''}`);
  }

  /** The road runs along x, so a car is a box on the axes, and the courier leaves it by the nearest side. */
  private meetCars(): void {
    const { courier } = this;
    for (const { position, speed, length, width } of this.life.road.getVehicles()) {
      const [dx, dz] = [courier.position.x - position.x, courier.position.z - position.z];
      const [inX, inZ] = [length / 2 + COURIER_RADIUS - Math.abs(dx), width / 2 + COURIER_RADIUS - Math.abs(dz)];
      if (inX <= 0 || inZ <= 0) continue;
      if (inX < inZ) courier.position.x += Math.sign(dx) * inX;
      else courier.position.z += Math.sign(dz) * inZ;
      if (speed < ACCIDENT_SPEED || courier.shaken) continue;
      courier.knock(at(0, dz < 0 ? -KNOCK_SPEED : KNOCK_SPEED));
      this.mishap('car');
    }
  }
}
