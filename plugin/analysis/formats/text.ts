/** A file's bytes, or its text. */
export type FileContent = string | Uint8Array | ArrayBuffer;

function decodeBytes(bytes: Uint8Array, legacy: boolean): string {
  // UTF-16 shows by its byte-order mark, or by the empty half of a plain letter.
  const [first, second] = bytes;
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0))
    return new TextDecoder('utf-16le').decode(bytes);
  if ((first === 0xfe && second === 0xff) || (first === 0 && second > 0))
    return new TextDecoder('utf-16be').decode(bytes);
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch (cause) {
    if (!legacy) throw new Error('The file is in a legacy code page, or damaged. Save it as UTF-8.', { cause });
    // Digits and separators are the same in every legacy code page, so a wrong guess can change only a name.
    return new TextDecoder('windows-1252').decode(bytes);
  }
}

/** The text of a file in UTF-8, UTF-16 or (if allowed) a legacy code page, without byte-order marks. */
export function decode(content: FileContent, { legacy = true } = {}): string {
  if (typeof content !== 'string' && !ArrayBuffer.isView(content) && !(content instanceof ArrayBuffer)) {
    throw new TypeError("Expected a file's content, as a string or as bytes.");
  }
  const text = typeof content === 'string' ? content : decodeBytes(new Uint8Array(content), legacy);
  if (text.includes('\0')) throw new Error('This is not a text file. Export the data as text, such as CSV or JSON.');
  // Control-Z ends a file in DOS.
  return text.replaceAll('\uFEFF', '').replaceAll('\u001A', '');
}

/** `what` names the file's role in an error. */
export function parseJson(content: FileContent, what: string): unknown {
  const text = decode(content, { legacy: false });
  try {
    return JSON.parse(text);
  } catch (cause) {
    const reason = (cause as Error).message.replace(/\s+/g, ' ');
    throw new SyntaxError(`${what} must be JSON, with no comments or trailing commas: ${reason}`, { cause });
  }
}
