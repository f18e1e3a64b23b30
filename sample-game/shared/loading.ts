import { byId, messageOf, setText } from './dom.ts';

export type Report = (share: number, doing: string) => void;

/** Shows the loading bar while `load` runs. If it fails, the reason takes the bar's place. */
export async function withLoadingBar(load: (report: Report) => Promise<void>): Promise<void> {
  try {
    await load((share, doing) => {
      byId<HTMLProgressElement>('progress').value = share;
      setText('doing', doing);
    });
    byId('loading').hidden = true;
  } catch (error) {
    byId('progress').hidden = true;
    setText('doing', `This page could not start: ${messageOf(error)}`);
    throw error;
  }
}
