// The two ways in which a PST scrambles its data ([MS-PST] 5.1 and 5.2). Neither has a key.
import { unsupported } from '../../model/errors.js';

const METHOD = { none: 0, permuted: 1, cyclic: 2 };

const FORWARD = Buffer.from(
  '41361362a8216ebbf416cc047f64e85d1ef2cb2a74c55e35d295479e962d9a884c7d843fdbac31b6485ff6c4d8398be7233b388ec8c1df25' +
    'b120a546604e9cfbaad35651457c550007c92b9d859b09a08fadb30f63ab894bd7a7155a716642bf264a6b98faea7753b270052cfd593a86' +
    '7ece06eb827857c78d43afb41cd45bcde2e9274fc3087280cfb0eff5286dbe304d3492d50e3c2232e5e4f99fc2d10a8112e1ee918376e397' +
    'e6618a1779a4b7dc907a5c8c02a6ca69de501a1193b9528758fced1d37491b6ae0293399bd6cd994f340546ff0c673b8d63e6518441fdd67' +
    '10f10c19ecae03a1147ba90bfff8a3c0a201f72ebc2468750dfeba2fb5d0da3d',
  'hex',
);
/** Its own inverse. */
const MIDDLE = Buffer.from(
  '14530f56b3c87a9ceb65481716159f02cc547c83000d0c0ba262a876dbd9edc7c5a4dcac8574d6d0a79bae9a967166c36399b8dd73928e84' +
    '7da55ed15d93b1575150808952944f4e0a6bbc8d7f6e47464140440111cb033ff7f4e1a98f3c3af9fbf0193082092ec99da08649ee6f4d6d' +
    'c42d813425871b88aafc06a11238fd4c4272641337246a757743ffe6b44b365ce4d8353d45b92cecb7312b290768a30e697b189e2139be28' +
    '1a5b78f523ca2ab0af3efe048ce7e5983295d3f64ae8a6eae9f3d52f7020f21f0567ad5510cecde3273bdabad7c226d4911dd21c2233f8fa' +
    'f15aefcf90b68bb5bdc0bf08971e6ce261e0c6c159abbb58de5fdf60797eb28a',
  'hex',
);
const BACKWARD = FORWARD.map((_, byte) => FORWARD.indexOf(byte));

/** Gives the plain bytes of the block with that id. */
export type Unscramble = (block: Buffer, id: number) => Buffer;

export function unscrambler(method: number): Unscramble {
  if (method === METHOD.none) return (block) => block;
  if (method === METHOD.permuted) return permuted;
  if (method === METHOD.cyclic) return cyclic;
  throw unsupported(
    'The mail store is encrypted with Windows Information Protection. Export it from Outlook to a PST that is not.',
  );
}

function permuted(block: Buffer): Buffer {
  const plain = Buffer.allocUnsafe(block.length);
  for (let at = 0; at < block.length; at++) plain[at] = BACKWARD[block[at] as number] as number;
  return plain;
}

function cyclic(block: Buffer, id: number): Buffer {
  const plain = Buffer.allocUnsafe(block.length);
  for (let at = 0, key = id ^ (id >>> 16); at < block.length; at++, key++) {
    const [low, high] = [key & 0xff, (key >> 8) & 0xff];
    const forward = FORWARD[((block[at] as number) + low) & 0xff] as number;
    const middle = MIDDLE[(forward + high) & 0xff] as number;
    plain[at] = (BACKWARD[(middle - high) & 0xff] as number) - low;
  }
  return plain;
}
