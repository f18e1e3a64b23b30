import type { Profile } from '../../core/api/types.ts';
import { checkProfile } from '../../core/simulation/settings.ts';
import { type FileContent, parseJson } from './text.ts';

/** Reads a profile's JSON, such as `footfall calibrate` writes, and checks every value. */
export function readProfile(content: FileContent): Profile {
  const profile = parseJson(content, 'A profile');
  checkProfile(profile, 'profile');
  return profile;
}
