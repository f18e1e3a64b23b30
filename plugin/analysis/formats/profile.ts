import { checkProfile } from '../../core/simulation/settings.ts';
import type { Profile } from '../../core/world/types.ts';
import { parseJson, type FileContent } from './text.ts';

/** Reads a profile's JSON, such as `footfall calibrate` writes, and checks every value. */
export function readProfile(content: FileContent): Profile {
  const profile = parseJson(content, 'A profile');
  checkProfile(profile, 'profile');
  return profile;
}
