import type { InlineConfig } from 'vite';
import type { Figure } from '../../validation/experiment.ts';
import type { workloads } from './workloads.ts';

export type Host = 'Node' | 'Chromium';
export type Results = Partial<Record<Host, Figure[]>>;

/** Runs one of the workloads in a fresh process or page, so that none inherits another's heap or compiled code. */
export type RunWorkload = <Name extends keyof typeof workloads>(
  name: Name,
  options: Parameters<(typeof workloads)[Name]>[1],
) => ReturnType<(typeof workloads)[Name]>;

export interface Context {
  /** Where it was asked to run. */
  hosts: Host[];
  /** Settings for `withPage` that send the package's entries to the build. */
  vite: InlineConfig;
  /** Takes the same figures in each host. */
  inEachHost(measure: (run: RunWorkload) => Promise<Figure[]>): Promise<Results>;
}

/** The default export of each file in test/bench/. The file's name is the benchmark's. */
export interface Benchmark {
  title: string;
  /** A paragraph of Markdown for the docs. */
  method: string;
  run(context: Context): Promise<Results>;
}

/** A figure that is reported, but has no range to keep to. */
export const reading = (name: string, value: number): Figure => ({ name, value, range: [-Infinity, Infinity] });
