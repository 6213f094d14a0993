// Generated from ../isa by `npm run generate -w @coldsim/cpu`. Do not edit.
import * as runtime from '../isa/runtime.js';
import type { LoopContext } from './handler.js';

const { holds, nzvc } = runtime;

/** An opword for each case of the main loop. */
export const CASE_OPWORDS = [17536, 18048, 18496, 18536, 18624, 18880, 18944, 19008, 19456, 20048, 20056, 20608, 20616, 20672, 20864, 20872, 28928, 28992, 29056, 29120, 32896, 36992, 37248, 37312, 41280, 45056, 45120, 45440, 49280, 53632, 53696, 57472, 57480, 57504, 57512, 57736, 57768, 8249, 8313, 4136, 4416, 8508, 12328, 12608, 17056, 17064, 18984, 20112, 20154, 20648, 20904, 28968, 29032, 29096, 29160, 32936, 37032, 37352, 41320, 49320, 53672, 53736, 20153, 12648, 16848, 16880, 16890, 18512, 18544, 18554, 16889, 18553, 4120, 4144, 4224, 4288, 4480, 8336, 8408, 12304, 12312, 12336, 12416, 12480, 12672, 17040, 17048, 18960, 18968, 18992, 20624, 20880, 28944, 28952, 28976, 29008, 29016, 29040, 29072, 29080, 29104, 29136, 29144, 29168, 32912, 32956, 37008, 37052, 37328, 37372, 41296, 49296, 49340, 53648, 53712, 53756, 19088, 19112, 19072, 45184, 45504, 53376, 45224, 45544, 53416, 19096, 19120, 19132, 45200, 45208, 45232, 45244, 45520, 45528, 45552, 45564, 53392, 53400, 53424, 53436, 4240, 4312, 12432, 12504, 4112, 4456, 8480, 8192, 8256, 25088, 25090, 65535, 8224, 8232, 8288, 8296, 8448, 8512, 8488, 8552, 24576, 24578, 28672, 20085, 128, 640, 1152, 1664, 2048, 2688, 3072, 3136, 3200, 4096, 8208, 8216, 8240, 8252, 8272, 8280, 8304, 8316, 8320, 8384, 8576, 9152, 12288, 12352, 16872, 16896, 16960, 17024];
export const NO_CASE = 151;

/**
 * Makes a loop that runs instructions until the budget is spent or one is abandoned. The context runs those that no
 * case completes. While a process has only one such closure, the host takes its arrays for constants.
 */
export const mainLoopFor = (context: LoopContext, slots: Int32Array, caseNumbers: Uint8Array) => (): void => {
  const r = slots;
  const { pages, predictor } = context;
  const { tags, deltas, views } = pages;
  while (r[23] > 0) {
    const { shift, mask } = pages;
    const reads = r[22] & 8192 ? 24576 : 0;
    const writes = reads + 8192;
    let pc = r[16], kind = r[17], left = r[18], right = r[19], extendLeft = r[20], extendRight = r[21], budget = r[23], retired = r[24];
    let codePage = 1, code = views[0], codeDelta = 0;
    let t0: number, t1: number, t2: number, t3: number, t4: number, t5: number, t6: number, t7: number, t8: number, t9: number, t10: number, taken: boolean;
    for (let cycles = 0; budget > 0; budget = budget - cycles | 0, retired = retired + 1 | 0) {
      if ((pc & mask) !== codePage) {
        const entry = reads + 16384 + (pc >>> shift & 8191) | 0;
        if (tags[entry] !== (pc & mask | 8)) break;
        codePage = pc & mask; code = views[entry]; codeDelta = deltas[entry];
      }
      const op = code.getUint16(pc + codeDelta | 0);
      const number = caseNumbers[op];
      if (number < 120) {
        if (number < 32) {
          if (number < 16) {
            if (number < 8) {
              if (number < 4) {
                if (number < 2) {
                  if (number < 1) {
                    // neg.l
                    t0 = r[(op & 7)];
                    t1 = (0 - t0 | 0);
                    r[(op & 7)] = t1;
                    left = 0; right = t0; kind = 0;
                    extendLeft = 0; extendRight = t0;
                    cycles = 1; pc = (pc + 2 | 0); continue;
                  }
                  // not.l
                  t0 = r[(op & 7)];
                  t1 = (~t0);
                  r[(op & 7)] = t1;
                  left = t1; right = 0; kind = 0;
                  cycles = 1; pc = (pc + 2 | 0); continue;
                }
                if (number < 3) {
                  // swap
                  t0 = r[(op & 7)];
                  t1 = (t0 << 16 | t0 >>> 16);
                  r[(op & 7)] = t1;
                  left = t1; right = 0; kind = 0;
                  cycles = 1; pc = (pc + 2 | 0); continue;
                }
                // pea: Displacement
                t0 = r[((op & 7) | 8)];
                if (((pc + 2 | 0) & mask) !== codePage) break;
                t1 = code.getUint16((pc + 2 | 0) + codeDelta | 0);
                t2 = (t1 << 16 >> 16);
                t3 = (t0 + t2 | 0);
                t4 = r[15];
                t5 = (t4 - 4 | 0);
                t6 = r[15];
                r[15] = t5;
                t7 = writes + (t5 >>> shift & 8191) | 0;
                if (tags[t7] !== ((t5 + 3 | 0) & mask | 8)) { r[15] = t6; break; }
                views[t7].setInt32(t5 + deltas[t7] | 0, t3);
                cycles = 1 + (33620480 >> (t5 << 3) & 3); pc = (pc + 4 | 0); continue;
              }
              if (number < 6) {
                if (number < 5) {
                  // ext.l
                  t0 = r[(op & 7)];
                  t1 = (t0 << 16 >> 16);
                  r[(op & 7)] = t1;
                  left = t1; right = 0; kind = 0;
                  cycles = 1; pc = (pc + 2 | 0); continue;
                }
                // extb.l
                t0 = r[(op & 7)];
                t1 = (t0 << 24 >> 24);
                r[(op & 7)] = t1;
                left = t1; right = 0; kind = 0;
                cycles = 1; pc = (pc + 2 | 0); continue;
              }
              if (number < 7) {
                // tst.b: Register
                t0 = r[(op & 15)];
                t1 = (t0 << 24 >> 24);
                left = t1; right = 0; kind = 0;
                cycles = 1; pc = (pc + 2 | 0); continue;
              }
              // tst.w: Register
              t0 = r[(op & 15)];
              t1 = (t0 << 16 >> 16);
              left = t1; right = 0; kind = 0;
              cycles = 1; pc = (pc + 2 | 0); continue;
            }
            if (number < 12) {
              if (number < 10) {
                if (number < 9) {
                  // mul.l: Register
                  if (((pc + 2 | 0) & mask) !== codePage) break;
                  t0 = code.getUint16((pc + 2 | 0) + codeDelta | 0);
                  t1 = r[(op & 15)];
                  t2 = r[(t0 >> 12 & 7)];
                  t3 = Math.imul(t2, t1);
                  r[(t0 >> 12 & 7)] = t3;
                  left = t3; right = 0; kind = 0;
                  cycles = 4; pc = (pc + 4 | 0); continue;
                }
                // link
                if (((pc + 2 | 0) & mask) !== codePage) break;
                t0 = code.getUint16((pc + 2 | 0) + codeDelta | 0);
                t1 = (t0 << 16 >> 16);
                t2 = r[((op & 7) | 8)];
                t3 = r[15];
                t4 = (t3 - 4 | 0);
                t5 = r[15];
                r[15] = t4;
                t6 = writes + (t4 >>> shift & 8191) | 0;
                if (tags[t6] !== ((t4 + 3 | 0) & mask | 8)) { r[15] = t5; break; }
                views[t6].setInt32(t4 + deltas[t6] | 0, t2);
                t7 = r[15];
                r[((op & 7) | 8)] = t7;
                r[15] = (t7 + t1 | 0);
                cycles = 2 + (33620480 >> (t4 << 3) & 3); pc = (pc + 4 | 0); continue;
              }
              if (number < 11) {
                // unlk
                t0 = r[((op & 7) | 8)];
                t1 = reads + (t0 >>> shift & 8191) | 0;
                if (tags[t1] !== ((t0 + 3 | 0) & mask | 8)) break;
                t2 = views[t1].getInt32(t0 + deltas[t1] | 0);
                r[((op & 7) | 8)] = t2;
                r[15] = (((op & 7) === 7) ? (t2 + 4 | 0) : (t0 + 4 | 0));
                cycles = 1 + (50463488 >> (t0 << 3) & 3); pc = (pc + 2 | 0); continue;
              }
              // addq.l: Register
              t0 = (((op >> 9 & 7) === 0) ? 8 : (op >> 9 & 7));
              t1 = r[(op & 15)];
              t2 = (t1 + t0 | 0);
              r[(op & 15)] = t2;
              left = t2; right = t0; kind = 1;
              extendLeft = t2; extendRight = t0;
              cycles = 1; pc = (pc + 2 | 0); continue;
            }
            if (number < 14) {
              if (number < 13) {
                // addq.l to address
                t0 = r[((op & 7) | 8)];
                t1 = (((op >> 9 & 7) === 0) ? 8 : (op >> 9 & 7));
                r[((op & 7) | 8)] = (t0 + t1 | 0);
                cycles = 1; pc = (pc + 2 | 0); continue;
              }
              // scc
              taken = holds((op >> 8 & 15), kind, left, right);
              t0 = (taken ? -1 : 0);
              t1 = r[(op & 7)];
              r[(op & 7)] = ((t1 & -256) | (t0 & 255));
              cycles = 1; pc = (pc + 2 | 0); continue;
            }
            if (number < 15) {
              // subq.l: Register
              t0 = (((op >> 9 & 7) === 0) ? 8 : (op >> 9 & 7));
              t1 = r[(op & 15)];
              t2 = (t1 - t0 | 0);
              r[(op & 15)] = t2;
              left = t1; right = t0; kind = 0;
              extendLeft = t1; extendRight = t0;
              cycles = 1; pc = (pc + 2 | 0); continue;
            }
            // subq.l to address
            t0 = r[((op & 7) | 8)];
            t1 = (((op >> 9 & 7) === 0) ? 8 : (op >> 9 & 7));
            r[((op & 7) | 8)] = (t0 - t1 | 0);
            cycles = 1; pc = (pc + 2 | 0); continue;
          }
          if (number < 24) {
            if (number < 20) {
              if (number < 18) {
                if (number < 17) {
                  // mvs.b: Register
                  t0 = r[(op & 15)];
                  t1 = (t0 << 24 >> 24);
                  r[(op >> 9 & 7)] = t1;
                  left = t1; right = 0; kind = 0;
                  cycles = 1; pc = (pc + 2 | 0); continue;
                }
                // mvs.w: Register
                t0 = r[(op & 15)];
                t1 = (t0 << 16 >> 16);
                r[(op >> 9 & 7)] = t1;
                left = t1; right = 0; kind = 0;
                cycles = 1; pc = (pc + 2 | 0); continue;
              }
              if (number < 19) {
                // mvz.b: Register
                t0 = r[(op & 15)];
                t1 = (t0 << 24 >> 24);
                t2 = (t1 & 255);
                r[(op >> 9 & 7)] = t2;
                left = t2; right = 0; kind = 0;
                cycles = 1; pc = (pc + 2 | 0); continue;
              }
              // mvz.w: Register
              t0 = r[(op & 15)];
              t1 = (t0 << 16 >> 16);
              t2 = (t1 & 65535);
              r[(op >> 9 & 7)] = t2;
              left = t2; right = 0; kind = 0;
              cycles = 1; pc = (pc + 2 | 0); continue;
            }
            if (number < 22) {
              if (number < 21) {
                // or.l: Register
                t0 = r[(op & 15)];
                t1 = r[(op >> 9 & 7)];
                t2 = (t1 | t0);
                r[(op >> 9 & 7)] = t2;
                left = t2; right = 0; kind = 0;
                cycles = 1; pc = (pc + 2 | 0); continue;
              }
              // sub.l: Register
              t0 = r[(op & 15)];
              t1 = r[(op >> 9 & 7)];
              t2 = (t1 - t0 | 0);
              r[(op >> 9 & 7)] = t2;
              left = t1; right = t0; kind = 0;
              extendLeft = t1; extendRight = t0;
              cycles = 1; pc = (pc + 2 | 0); continue;
            }
            if (number < 23) {
              // subx.l
              t0 = r[(op >> 9 & 7)];
              t1 = r[(op & 7)];
              t2 = +(extendLeft >>> 0 < extendRight >>> 0);
              t3 = (t0 - t1 - t2 | 0);
              t4 = ((t3 & t1 | (t3 | t1) & ~t0) >>> 31);
              t5 = nzvc(kind, left, right);
              r[(op >> 9 & 7)] = t3;
              left = (t3 >> 31 & 8 | t5 & ~(t3 | 0 - t3) >> 31 & 4 | ((t0 ^ t1) & (t0 ^ t3)) >> 31 & 2 | t4); right = 0; kind = 3;
              extendLeft = 0; extendRight = t4;
              cycles = 1; pc = (pc + 2 | 0); continue;
            }
            // suba.l: Register
            t0 = r[(op & 15)];
            t1 = r[((op >> 9 & 7) | 8)];
            r[((op >> 9 & 7) | 8)] = (t1 - t0 | 0);
            cycles = 1; pc = (pc + 2 | 0); continue;
          }
          if (number < 28) {
            if (number < 26) {
              if (number < 25) {
                // mov3q: Register
                t0 = (((op >> 9 & 7) === 0) ? -1 : (op >> 9 & 7));
                left = t0; right = 0; kind = 0;
                r[(op & 15)] = t0;
                cycles = 1; pc = (pc + 2 | 0); continue;
              }
              // cmp.b: Register
              t0 = r[(op & 15)];
              t1 = (t0 << 24 >> 24);
              t2 = r[(op >> 9 & 7)];
              left = (t2 << 24); right = (t1 << 24); kind = 0;
              cycles = 1; pc = (pc + 2 | 0); continue;
            }
            if (number < 27) {
              // cmp.w: Register
              t0 = r[(op & 15)];
              t1 = (t0 << 16 >> 16);
              t2 = r[(op >> 9 & 7)];
              left = (t2 << 16); right = (t1 << 16); kind = 0;
              cycles = 1; pc = (pc + 2 | 0); continue;
            }
            // eor.l to: Register
            t0 = r[(op >> 9 & 7)];
            t1 = r[(op & 15)];
            t2 = (t1 ^ t0);
            r[(op & 15)] = t2;
            left = t2; right = 0; kind = 0;
            cycles = 1; pc = (pc + 2 | 0); continue;
          }
          if (number < 30) {
            if (number < 29) {
              // and.l: Register
              t0 = r[(op & 15)];
              t1 = r[(op >> 9 & 7)];
              t2 = (t1 & t0);
              r[(op >> 9 & 7)] = t2;
              left = t2; right = 0; kind = 0;
              cycles = 1; pc = (pc + 2 | 0); continue;
            }
            // addx.l
            t0 = r[(op >> 9 & 7)];
            t1 = r[(op & 7)];
            t2 = +(extendLeft >>> 0 < extendRight >>> 0);
            t3 = (t0 + t1 + t2 | 0);
            t4 = ((t0 & t1 | (t0 | t1) & ~t3) >>> 31);
            t5 = nzvc(kind, left, right);
            r[(op >> 9 & 7)] = t3;
            left = (t3 >> 31 & 8 | t5 & ~(t3 | 0 - t3) >> 31 & 4 | ((t0 ^ t3) & (t1 ^ t3)) >> 31 & 2 | t4); right = 0; kind = 3;
            extendLeft = 0; extendRight = t4;
            cycles = 1; pc = (pc + 2 | 0); continue;
          }
          if (number < 31) {
            // adda.l: Register
            t0 = r[(op & 15)];
            t1 = r[((op >> 9 & 7) | 8)];
            r[((op >> 9 & 7) | 8)] = (t1 + t0 | 0);
            cycles = 1; pc = (pc + 2 | 0); continue;
          }
          // asr.l by constant
          t0 = r[(op & 7)];
          t1 = (((op >> 9 & 7) === 0) ? 8 : (op >> 9 & 7));
          t2 = (t0 >> (t1 - 1 | 0) & 1);
          t3 = (t0 >> t1);
          r[(op & 7)] = t3;
          left = t3; right = t2; kind = 2;
          extendLeft = 0; extendRight = t2;
          cycles = 1; pc = (pc + 2 | 0); continue;
        }
        if (number < 57) {
          if (number < 41) {
            if (number < 36) {
              if (number < 34) {
                if (number < 33) {
                  // lsr.l by constant
                  t0 = r[(op & 7)];
                  t1 = (((op >> 9 & 7) === 0) ? 8 : (op >> 9 & 7));
                  t2 = (t0 >> (t1 - 1 | 0) & 1);
                  t3 = (t0 >>> t1 | 0);
                  r[(op & 7)] = t3;
                  left = t3; right = t2; kind = 2;
                  extendLeft = 0; extendRight = t2;
                  cycles = 1; pc = (pc + 2 | 0); continue;
                }
                // asr.l by register
                t0 = r[(op & 7)];
                t1 = r[(op >> 9 & 7)];
                t2 = (t1 & 63);
                t3 = (t2 - 1);
                t4 = (t3 >>> 31);
                t5 = ((t0 >> t3 >> (t3 >> 1 & 16) >> (t3 >> 1 & 16) | 0) & (t4 ^ 1));
                t6 = (t0 >> t2 >> (t2 >> 1 & 16) >> (t2 >> 1 & 16) | 0);
                t7 = +(extendLeft >>> 0 < extendRight >>> 0);
                t8 = (t5 | t4 & t7);
                r[(op & 7)] = t6;
                left = t6; right = t5; kind = 2;
                extendLeft = 0; extendRight = t8;
                cycles = 1; pc = (pc + 2 | 0); continue;
              }
              if (number < 35) {
                // lsr.l by register
                t0 = r[(op & 7)];
                t1 = r[(op >> 9 & 7)];
                t2 = (t1 & 63);
                t3 = (t2 - 1);
                t4 = (t3 >>> 31);
                t5 = ((t0 >>> t3 >>> (t3 >> 1 & 16) >>> (t3 >> 1 & 16) | 0) & (t4 ^ 1));
                t6 = (t0 >>> t2 >>> (t2 >> 1 & 16) >>> (t2 >> 1 & 16) | 0);
                t7 = +(extendLeft >>> 0 < extendRight >>> 0);
                t8 = (t5 | t4 & t7);
                r[(op & 7)] = t6;
                left = t6; right = t5; kind = 2;
                extendLeft = 0; extendRight = t8;
                cycles = 1; pc = (pc + 2 | 0); continue;
              }
              // lsl.l by constant
              t0 = r[(op & 7)];
              t1 = (((op >> 9 & 7) === 0) ? 8 : (op >> 9 & 7));
              t2 = (t0 >> (32 - t1 | 0) & 1);
              t3 = (t0 << t1);
              r[(op & 7)] = t3;
              left = t3; right = t2; kind = 2;
              extendLeft = 0; extendRight = t2;
              cycles = 1; pc = (pc + 2 | 0); continue;
            }
            if (number < 38) {
              if (number < 37) {
                // lsl.l by register
                t0 = r[(op & 7)];
                t1 = r[(op >> 9 & 7)];
                t2 = (t1 & 63);
                t3 = (t2 - 1);
                t4 = (t3 >>> 31);
                t5 = ((t0 << t3 << (t3 >> 1 & 16) << (t3 >> 1 & 16) | 0) >>> 31 & (t4 ^ 1));
                t6 = (t0 << t2 << (t2 >> 1 & 16) << (t2 >> 1 & 16) | 0);
                t7 = +(extendLeft >>> 0 < extendRight >>> 0);
                t8 = (t5 | t4 & t7);
                r[(op & 7)] = t6;
                left = t6; right = t5; kind = 2;
                extendLeft = 0; extendRight = t8;
                cycles = 1; pc = (pc + 2 | 0); continue;
              }
              // move.l: AbsoluteLong, Register
              if (((pc + 2 | 0) & mask) !== codePage) break;
              t0 = code.getUint16((pc + 2 | 0) + codeDelta | 0);
              if (((pc + 4 | 0) & mask) !== codePage) break;
              t1 = code.getUint16((pc + 4 | 0) + codeDelta | 0);
              t2 = ((t0 << 16) | t1);
              t3 = reads + (t2 >>> shift & 8191) | 0;
              if (tags[t3] !== ((t2 + 3 | 0) & mask | 8)) break;
              t4 = views[t3].getInt32(t2 + deltas[t3] | 0);
              r[(op >> 9 & 7)] = t4;
              left = t4; right = 0; kind = 0;
              cycles = 1 + (50463488 >> (t2 << 3) & 3); pc = (pc + 6 | 0); continue;
            }
            if (number < 39) {
              // movea.l: AbsoluteLong
              if (((pc + 2 | 0) & mask) !== codePage) break;
              t0 = code.getUint16((pc + 2 | 0) + codeDelta | 0);
              if (((pc + 4 | 0) & mask) !== codePage) break;
              t1 = code.getUint16((pc + 4 | 0) + codeDelta | 0);
              t2 = ((t0 << 16) | t1);
              t3 = reads + (t2 >>> shift & 8191) | 0;
              if (tags[t3] !== ((t2 + 3 | 0) & mask | 8)) break;
              t4 = views[t3].getInt32(t2 + deltas[t3] | 0);
              r[((op >> 9 & 7) | 8)] = t4;
              cycles = 1 + (50463488 >> (t2 << 3) & 3); pc = (pc + 6 | 0); continue;
            }
            if (number < 40) {
              // move.b: Displacement, Register
              t0 = r[((op & 7) | 8)];
              if (((pc + 2 | 0) & mask) !== codePage) break;
              t1 = code.getUint16((pc + 2 | 0) + codeDelta | 0);
              t2 = (t1 << 16 >> 16);
              t3 = (t0 + t2 | 0);
              t4 = reads + (t3 >>> shift & 8191) | 0;
              if (tags[t4] !== (t3 & mask | 8)) break;
              t5 = views[t4].getInt8(t3 + deltas[t4] | 0);
              t6 = r[(op >> 9 & 7)];
              r[(op >> 9 & 7)] = ((t6 & -256) | (t5 & 255));
              left = t5; right = 0; kind = 0;
              cycles = 1; pc = (pc + 4 | 0); continue;
            }
            // move.b: Register, Displacement
            t0 = r[(op & 15)];
            t1 = (t0 << 24 >> 24);
            t2 = r[((op >> 9 & 7) | 8)];
            if (((pc + 2 | 0) & mask) !== codePage) break;
            t3 = code.getUint16((pc + 2 | 0) + codeDelta | 0);
            t4 = (t3 << 16 >> 16);
            t5 = (t2 + t4 | 0);
            t6 = writes + (t5 >>> shift & 8191) | 0;
            if (tags[t6] !== (t5 & mask | 8)) break;
            views[t6].setInt8(t5 + deltas[t6] | 0, t1);
            left = t1; right = 0; kind = 0;
            cycles = 1; pc = (pc + 4 | 0); continue;
          }
          if (number < 49) {
            if (number < 45) {
              if (number < 43) {
                if (number < 42) {
                  // move.l: Immediate, PreDecrement
                  if (((pc + 2 | 0) & mask) !== codePage) break;
                  t0 = code.getUint16((pc + 2 | 0) + codeDelta | 0);
                  if (((pc + 4 | 0) & mask) !== codePage) break;
                  t1 = code.getUint16((pc + 4 | 0) + codeDelta | 0);
                  t2 = ((t0 << 16) | t1);
                  t3 = r[((op >> 9 & 7) | 8)];
                  t4 = (t3 - 4 | 0);
                  t5 = r[((op >> 9 & 7) | 8)];
                  r[((op >> 9 & 7) | 8)] = t4;
                  t6 = writes + (t4 >>> shift & 8191) | 0;
                  if (tags[t6] !== ((t4 + 3 | 0) & mask | 8)) { r[((op >> 9 & 7) | 8)] = t5; break; }
                  views[t6].setInt32(t4 + deltas[t6] | 0, t2);
                  left = t2; right = 0; kind = 0;
                  cycles = 1 + (33620480 >> (t4 << 3) & 3); pc = (pc + 6 | 0); continue;
                }
                // move.w: Displacement, Register
                t0 = r[((op & 7) | 8)];
                if (((pc + 2 | 0) & mask) !== codePage) break;
                t1 = code.getUint16((pc + 2 | 0) + codeDelta | 0);
                t2 = (t1 << 16 >> 16);
                t3 = (t0 + t2 | 0);
                t4 = reads + (t3 >>> shift & 8191) | 0;
                if (tags[t4] !== ((t3 + 1 | 0) & mask | 8)) break;
                t5 = views[t4].getInt16(t3 + deltas[t4] | 0);
                t6 = r[(op >> 9 & 7)];
                r[(op >> 9 & 7)] = ((t6 & -65536) | (t5 & 65535));
                left = t5; right = 0; kind = 0;
                cycles = 1 + (33554944 >> (t3 << 3) & 3); pc = (pc + 4 | 0); continue;
              }
              if (number < 44) {
                // move.w: Register, Displacement
                t0 = r[(op & 15)];
                t1 = (t0 << 16 >> 16);
                t2 = r[((op >> 9 & 7) | 8)];
                if (((pc + 2 | 0) & mask) !== codePage) break;
                t3 = code.getUint16((pc + 2 | 0) + codeDelta | 0);
                t4 = (t3 << 16 >> 16);
                t5 = (t2 + t4 | 0);
                t6 = writes + (t5 >>> shift & 8191) | 0;
                if (tags[t6] !== ((t5 + 1 | 0) & mask | 8)) break;
                views[t6].setInt16(t5 + deltas[t6] | 0, t1);
                left = t1; right = 0; kind = 0;
                cycles = 1 + (16777472 >> (t5 << 3) & 3); pc = (pc + 4 | 0); continue;
              }
              // clr.l: PreDecrement
              t0 = r[((op & 7) | 8)];
              t1 = (t0 - 4 | 0);
              t2 = r[((op & 7) | 8)];
              r[((op & 7) | 8)] = t1;
              left = 0; right = 0; kind = 0;
              t3 = writes + (t1 >>> shift & 8191) | 0;
              if (tags[t3] !== ((t1 + 3 | 0) & mask | 8)) { r[((op & 7) | 8)] = t2; break; }
              views[t3].setInt32(t1 + deltas[t3] | 0, 0);
              cycles = 1 + (33620480 >> (t1 << 3) & 3); pc = (pc + 2 | 0); continue;
            }
            if (number < 47) {
              if (number < 46) {
                // clr.l: Displacement
                t0 = r[((op & 7) | 8)];
                if (((pc + 2 | 0) & mask) !== codePage) break;
                t1 = code.getUint16((pc + 2 | 0) + codeDelta | 0);
                t2 = (t1 << 16 >> 16);
                t3 = (t0 + t2 | 0);
                left = 0; right = 0; kind = 0;
                t4 = writes + (t3 >>> shift & 8191) | 0;
                if (tags[t4] !== ((t3 + 3 | 0) & mask | 8)) break;
                views[t4].setInt32(t3 + deltas[t4] | 0, 0);
                cycles = 1 + (33620480 >> (t3 << 3) & 3); pc = (pc + 4 | 0); continue;
              }
              // tst.b: Displacement
              t0 = r[((op & 7) | 8)];
              if (((pc + 2 | 0) & mask) !== codePage) break;
              t1 = code.getUint16((pc + 2 | 0) + codeDelta | 0);
              t2 = (t1 << 16 >> 16);
              t3 = (t0 + t2 | 0);
              t4 = reads + (t3 >>> shift & 8191) | 0;
              if (tags[t4] !== (t3 & mask | 8)) break;
              t5 = views[t4].getInt8(t3 + deltas[t4] | 0);
              left = t5; right = 0; kind = 0;
              cycles = 1; pc = (pc + 4 | 0); continue;
            }
            if (number < 48) {
              // jsr through register: Indirect
              t0 = r[((op & 7) | 8)];
              t1 = r[15];
              t2 = (t1 - 4 | 0);
              t3 = r[15];
              r[15] = t2;
              t4 = writes + (t2 >>> shift & 8191) | 0;
              if (tags[t4] !== ((t2 + 3 | 0) & mask | 8)) { r[15] = t3; break; }
              views[t4].setInt32(t2 + deltas[t4] | 0, (pc + 2 | 0));
              if ((t0 & 1)) {
                r[15] = t3; break;
              }
              predictor?.call((pc + 2 | 0));
              cycles = 5 + (33620480 >> (t2 << 3) & 3); pc = t0; continue;
            }
            // jsr: PcDisplacement
            if (((pc + 2 | 0) & mask) !== codePage) break;
            t0 = code.getUint16((pc + 2 | 0) + codeDelta | 0);
            t1 = (t0 << 16 >> 16);
            t2 = ((pc + 2 | 0) + t1 | 0);
            t3 = r[15];
            t4 = (t3 - 4 | 0);
            t5 = r[15];
            r[15] = t4;
            t6 = writes + (t4 >>> shift & 8191) | 0;
            if (tags[t6] !== ((t4 + 3 | 0) & mask | 8)) { r[15] = t5; break; }
            views[t6].setInt32(t4 + deltas[t6] | 0, (pc + 4 | 0));
            if ((t2 & 1)) {
              r[15] = t5; break;
            }
            predictor?.call((pc + 4 | 0));
            cycles = 1 + (33620480 >> (t4 << 3) & 3); pc = t2; continue;
          }
          if (number < 53) {
            if (number < 51) {
              if (number < 50) {
                // addq.l: Displacement
                t0 = r[((op & 7) | 8)];
                if (((pc + 2 | 0) & mask) !== codePage) break;
                t1 = code.getUint16((pc + 2 | 0) + codeDelta | 0);
                t2 = (t1 << 16 >> 16);
                t3 = (t0 + t2 | 0);
                t4 = (((op >> 9 & 7) === 0) ? 8 : (op >> 9 & 7));
                t5 = reads + (t3 >>> shift & 8191) | 0;
                if (tags[t5] !== ((t3 + 3 | 0) & mask | 8)) break;
                t6 = views[t5].getInt32(t3 + deltas[t5] | 0);
                t7 = (t6 + t4 | 0);
                t8 = writes + (t3 >>> shift & 8191) | 0;
                if (tags[t8] !== ((t3 + 3 | 0) & mask | 8)) break;
                views[t8].setInt32(t3 + deltas[t8] | 0, t7);
                left = t7; right = t4; kind = 1;
                extendLeft = t7; extendRight = t4;
                cycles = 1 + (50463488 >> (t3 << 3) & 3) + (33620480 >> (t3 << 3) & 3); pc = (pc + 4 | 0); continue;
              }
              // subq.l: Displacement
              t0 = r[((op & 7) | 8)];
              if (((pc + 2 | 0) & mask) !== codePage) break;
              t1 = code.getUint16((pc + 2 | 0) + codeDelta | 0);
              t2 = (t1 << 16 >> 16);
              t3 = (t0 + t2 | 0);
              t4 = (((op >> 9 & 7) === 0) ? 8 : (op >> 9 & 7));
              t5 = reads + (t3 >>> shift & 8191) | 0;
              if (tags[t5] !== ((t3 + 3 | 0) & mask | 8)) break;
              t6 = views[t5].getInt32(t3 + deltas[t5] | 0);
              t7 = (t6 - t4 | 0);
              t8 = writes + (t3 >>> shift & 8191) | 0;
              if (tags[t8] !== ((t3 + 3 | 0) & mask | 8)) break;
              views[t8].setInt32(t3 + deltas[t8] | 0, t7);
              left = t6; right = t4; kind = 0;
              extendLeft = t6; extendRight = t4;
              cycles = 1 + (50463488 >> (t3 << 3) & 3) + (33620480 >> (t3 << 3) & 3); pc = (pc + 4 | 0); continue;
            }
            if (number < 52) {
              // mvs.b: Displacement
              t0 = r[((op & 7) | 8)];
              if (((pc + 2 | 0) & mask) !== codePage) break;
              t1 = code.getUint16((pc + 2 | 0) + codeDelta | 0);
              t2 = (t1 << 16 >> 16);
              t3 = (t0 + t2 | 0);
              t4 = reads + (t3 >>> shift & 8191) | 0;
              if (tags[t4] !== (t3 & mask | 8)) break;
              t5 = views[t4].getInt8(t3 + deltas[t4] | 0);
              r[(op >> 9 & 7)] = t5;
              left = t5; right = 0; kind = 0;
              cycles = 1; pc = (pc + 4 | 0); continue;
            }
            // mvs.w: Displacement
            t0 = r[((op & 7) | 8)];
            if (((pc + 2 | 0) & mask) !== codePage) break;
            t1 = code.getUint16((pc + 2 | 0) + codeDelta | 0);
            t2 = (t1 << 16 >> 16);
            t3 = (t0 + t2 | 0);
            t4 = reads + (t3 >>> shift & 8191) | 0;
            if (tags[t4] !== ((t3 + 1 | 0) & mask | 8)) break;
            t5 = views[t4].getInt16(t3 + deltas[t4] | 0);
            r[(op >> 9 & 7)] = t5;
            left = t5; right = 0; kind = 0;
            cycles = 1 + (33554944 >> (t3 << 3) & 3); pc = (pc + 4 | 0); continue;
          }
          if (number < 55) {
            if (number < 54) {
              // mvz.b: Displacement
              t0 = r[((op & 7) | 8)];
              if (((pc + 2 | 0) & mask) !== codePage) break;
              t1 = code.getUint16((pc + 2 | 0) + codeDelta | 0);
              t2 = (t1 << 16 >> 16);
              t3 = (t0 + t2 | 0);
              t4 = reads + (t3 >>> shift & 8191) | 0;
              if (tags[t4] !== (t3 & mask | 8)) break;
              t5 = views[t4].getInt8(t3 + deltas[t4] | 0);
              t6 = (t5 & 255);
              r[(op >> 9 & 7)] = t6;
              left = t6; right = 0; kind = 0;
              cycles = 1; pc = (pc + 4 | 0); continue;
            }
            // mvz.w: Displacement
            t0 = r[((op & 7) | 8)];
            if (((pc + 2 | 0) & mask) !== codePage) break;
            t1 = code.getUint16((pc + 2 | 0) + codeDelta | 0);
            t2 = (t1 << 16 >> 16);
            t3 = (t0 + t2 | 0);
            t4 = reads + (t3 >>> shift & 8191) | 0;
            if (tags[t4] !== ((t3 + 1 | 0) & mask | 8)) break;
            t5 = views[t4].getInt16(t3 + deltas[t4] | 0);
            t6 = (t5 & 65535);
            r[(op >> 9 & 7)] = t6;
            left = t6; right = 0; kind = 0;
            cycles = 1 + (33554944 >> (t3 << 3) & 3); pc = (pc + 4 | 0); continue;
          }
          if (number < 56) {
            // or.l: Displacement
            t0 = r[((op & 7) | 8)];
            if (((pc + 2 | 0) & mask) !== codePage) break;
            t1 = code.getUint16((pc + 2 | 0) + codeDelta | 0);
            t2 = (t1 << 16 >> 16);
            t3 = (t0 + t2 | 0);
            t4 = reads + (t3 >>> shift & 8191) | 0;
            if (tags[t4] !== ((t3 + 3 | 0) & mask | 8)) break;
            t5 = views[t4].getInt32(t3 + deltas[t4] | 0);
            t6 = r[(op >> 9 & 7)];
            t7 = (t6 | t5);
            r[(op >> 9 & 7)] = t7;
            left = t7; right = 0; kind = 0;
            cycles = 1 + (50463488 >> (t3 << 3) & 3); pc = (pc + 4 | 0); continue;
          }
          // sub.l: Displacement
          t0 = r[((op & 7) | 8)];
          if (((pc + 2 | 0) & mask) !== codePage) break;
          t1 = code.getUint16((pc + 2 | 0) + codeDelta | 0);
          t2 = (t1 << 16 >> 16);
          t3 = (t0 + t2 | 0);
          t4 = reads + (t3 >>> shift & 8191) | 0;
          if (tags[t4] !== ((t3 + 3 | 0) & mask | 8)) break;
          t5 = views[t4].getInt32(t3 + deltas[t4] | 0);
          t6 = r[(op >> 9 & 7)];
          t7 = (t6 - t5 | 0);
          r[(op >> 9 & 7)] = t7;
          left = t6; right = t5; kind = 0;
          extendLeft = t6; extendRight = t5;
          cycles = 1 + (50463488 >> (t3 << 3) & 3); pc = (pc + 4 | 0); continue;
        }
        if (number < 94) {
          if (number < 67) {
            if (number < 61) {
              if (number < 59) {
                if (number < 58) {
                  // suba.l: Displacement
                  t0 = r[((op & 7) | 8)];
                  if (((pc + 2 | 0) & mask) !== codePage) break;
                  t1 = code.getUint16((pc + 2 | 0) + codeDelta | 0);
                  t2 = (t1 << 16 >> 16);
                  t3 = (t0 + t2 | 0);
                  t4 = reads + (t3 >>> shift & 8191) | 0;
                  if (tags[t4] !== ((t3 + 3 | 0) & mask | 8)) break;
                  t5 = views[t4].getInt32(t3 + deltas[t4] | 0);
                  t6 = r[((op >> 9 & 7) | 8)];
                  r[((op >> 9 & 7) | 8)] = (t6 - t5 | 0);
                  cycles = 1 + (50463488 >> (t3 << 3) & 3); pc = (pc + 4 | 0); continue;
                }
                // mov3q: Displacement
                t0 = (((op >> 9 & 7) === 0) ? -1 : (op >> 9 & 7));
                t1 = r[((op & 7) | 8)];
                if (((pc + 2 | 0) & mask) !== codePage) break;
                t2 = code.getUint16((pc + 2 | 0) + codeDelta | 0);
                t3 = (t2 << 16 >> 16);
                t4 = (t1 + t3 | 0);
                left = t0; right = 0; kind = 0;
                t5 = writes + (t4 >>> shift & 8191) | 0;
                if (tags[t5] !== ((t4 + 3 | 0) & mask | 8)) break;
                views[t5].setInt32(t4 + deltas[t5] | 0, t0);
                cycles = 1 + (33620480 >> (t4 << 3) & 3); pc = (pc + 4 | 0); continue;
              }
              if (number < 60) {
                // and.l: Displacement
                t0 = r[((op & 7) | 8)];
                if (((pc + 2 | 0) & mask) !== codePage) break;
                t1 = code.getUint16((pc + 2 | 0) + codeDelta | 0);
                t2 = (t1 << 16 >> 16);
                t3 = (t0 + t2 | 0);
                t4 = reads + (t3 >>> shift & 8191) | 0;
                if (tags[t4] !== ((t3 + 3 | 0) & mask | 8)) break;
                t5 = views[t4].getInt32(t3 + deltas[t4] | 0);
                t6 = r[(op >> 9 & 7)];
                t7 = (t6 & t5);
                r[(op >> 9 & 7)] = t7;
                left = t7; right = 0; kind = 0;
                cycles = 1 + (50463488 >> (t3 << 3) & 3); pc = (pc + 4 | 0); continue;
              }
              // add.l to: Displacement
              t0 = r[((op & 7) | 8)];
              if (((pc + 2 | 0) & mask) !== codePage) break;
              t1 = code.getUint16((pc + 2 | 0) + codeDelta | 0);
              t2 = (t1 << 16 >> 16);
              t3 = (t0 + t2 | 0);
              t4 = r[(op >> 9 & 7)];
              t5 = reads + (t3 >>> shift & 8191) | 0;
              if (tags[t5] !== ((t3 + 3 | 0) & mask | 8)) break;
              t6 = views[t5].getInt32(t3 + deltas[t5] | 0);
              t7 = (t6 + t4 | 0);
              t8 = writes + (t3 >>> shift & 8191) | 0;
              if (tags[t8] !== ((t3 + 3 | 0) & mask | 8)) break;
              views[t8].setInt32(t3 + deltas[t8] | 0, t7);
              left = t7; right = t4; kind = 1;
              extendLeft = t7; extendRight = t4;
              cycles = 1 + (50463488 >> (t3 << 3) & 3) + (33620480 >> (t3 << 3) & 3); pc = (pc + 4 | 0); continue;
            }
            if (number < 63) {
              if (number < 62) {
                // adda.l: Displacement
                t0 = r[((op & 7) | 8)];
                if (((pc + 2 | 0) & mask) !== codePage) break;
                t1 = code.getUint16((pc + 2 | 0) + codeDelta | 0);
                t2 = (t1 << 16 >> 16);
                t3 = (t0 + t2 | 0);
                t4 = reads + (t3 >>> shift & 8191) | 0;
                if (tags[t4] !== ((t3 + 3 | 0) & mask | 8)) break;
                t5 = views[t4].getInt32(t3 + deltas[t4] | 0);
                t6 = r[((op >> 9 & 7) | 8)];
                r[((op >> 9 & 7) | 8)] = (t6 + t5 | 0);
                cycles = 1 + (50463488 >> (t3 << 3) & 3); pc = (pc + 4 | 0); continue;
              }
              // jsr: AbsoluteLong
              if (((pc + 2 | 0) & mask) !== codePage) break;
              t0 = code.getUint16((pc + 2 | 0) + codeDelta | 0);
              if (((pc + 4 | 0) & mask) !== codePage) break;
              t1 = code.getUint16((pc + 4 | 0) + codeDelta | 0);
              t2 = ((t0 << 16) | t1);
              t3 = r[15];
              t4 = (t3 - 4 | 0);
              t5 = r[15];
              r[15] = t4;
              t6 = writes + (t4 >>> shift & 8191) | 0;
              if (tags[t6] !== ((t4 + 3 | 0) & mask | 8)) { r[15] = t5; break; }
              views[t6].setInt32(t4 + deltas[t6] | 0, (pc + 6 | 0));
              if ((t2 & 1)) {
                r[15] = t5; break;
              }
              predictor?.call((pc + 6 | 0));
              cycles = 1 + (33620480 >> (t4 << 3) & 3); pc = t2; continue;
            }
            if (number < 65) {
              if (number < 64) {
                // move.w: Displacement, Displacement
                t0 = r[((op & 7) | 8)];
                if (((pc + 2 | 0) & mask) !== codePage) break;
                t1 = code.getUint16((pc + 2 | 0) + codeDelta | 0);
                t2 = (t1 << 16 >> 16);
                t3 = (t0 + t2 | 0);
                t4 = reads + (t3 >>> shift & 8191) | 0;
                if (tags[t4] !== ((t3 + 1 | 0) & mask | 8)) break;
                t5 = views[t4].getInt16(t3 + deltas[t4] | 0);
                t6 = r[((op >> 9 & 7) | 8)];
                if (((pc + 4 | 0) & mask) !== codePage) break;
                t7 = code.getUint16((pc + 4 | 0) + codeDelta | 0);
                t8 = (t7 << 16 >> 16);
                t9 = (t6 + t8 | 0);
                t10 = writes + (t9 >>> shift & 8191) | 0;
                if (tags[t10] !== ((t9 + 1 | 0) & mask | 8)) break;
                views[t10].setInt16(t9 + deltas[t10] | 0, t5);
                left = t5; right = 0; kind = 0;
                cycles = 2 + (33554944 >> (t3 << 3) & 3) + (16777472 >> (t9 << 3) & 3); pc = (pc + 6 | 0); continue;
              }
              // lea: Indirect
              t0 = r[((op & 7) | 8)];
              r[((op >> 9 & 7) | 8)] = t0;
              cycles = 1; pc = (pc + 2 | 0); continue;
            }
            if (number < 66) {
              // lea: Indexed
              t0 = r[((op & 7) | 8)];
              if (((pc + 2 | 0) & mask) !== codePage) break;
              t1 = code.getUint16((pc + 2 | 0) + codeDelta | 0);
              if (((t1 >> 8 & 1) ? 1 : ((t1 >> 11 & 1) ? 0 : 1))) {
                break;
              }
              t2 = r[(t1 >> 12 & 15)];
              t3 = ((t0 + (t1 << 24 >> 24) | 0) + (t2 << (t1 >> 9 & 3)) | 0);
              r[((op >> 9 & 7) | 8)] = t3;
              cycles = 2; pc = (pc + 4 | 0); continue;
            }
            // lea: PcDisplacement
            if (((pc + 2 | 0) & mask) !== codePage) break;
            t0 = code.getUint16((pc + 2 | 0) + codeDelta | 0);
            t1 = (t0 << 16 >> 16);
            t2 = ((pc + 2 | 0) + t1 | 0);
            r[((op >> 9 & 7) | 8)] = t2;
            cycles = 1; pc = (pc + 4 | 0); continue;
          }
          if (number < 78) {
            if (number < 71) {
              if (number < 69) {
                if (number < 68) {
                  // pea: Indirect
                  t0 = r[((op & 7) | 8)];
                  t1 = r[15];
                  t2 = (t1 - 4 | 0);
                  t3 = r[15];
                  r[15] = t2;
                  t4 = writes + (t2 >>> shift & 8191) | 0;
                  if (tags[t4] !== ((t2 + 3 | 0) & mask | 8)) { r[15] = t3; break; }
                  views[t4].setInt32(t2 + deltas[t4] | 0, t0);
                  cycles = 1 + (33620480 >> (t2 << 3) & 3); pc = (pc + 2 | 0); continue;
                }
                // pea: Indexed
                t0 = r[((op & 7) | 8)];
                if (((pc + 2 | 0) & mask) !== codePage) break;
                t1 = code.getUint16((pc + 2 | 0) + codeDelta | 0);
                if (((t1 >> 8 & 1) ? 1 : ((t1 >> 11 & 1) ? 0 : 1))) {
                  break;
                }
                t2 = r[(t1 >> 12 & 15)];
                t3 = ((t0 + (t1 << 24 >> 24) | 0) + (t2 << (t1 >> 9 & 3)) | 0);
                t4 = r[15];
                t5 = (t4 - 4 | 0);
                t6 = r[15];
                r[15] = t5;
                t7 = writes + (t5 >>> shift & 8191) | 0;
                if (tags[t7] !== ((t5 + 3 | 0) & mask | 8)) { r[15] = t6; break; }
                views[t7].setInt32(t5 + deltas[t7] | 0, t3);
                cycles = 2 + (33620480 >> (t5 << 3) & 3); pc = (pc + 4 | 0); continue;
              }
              if (number < 70) {
                // pea: PcDisplacement
                if (((pc + 2 | 0) & mask) !== codePage) break;
                t0 = code.getUint16((pc + 2 | 0) + codeDelta | 0);
                t1 = (t0 << 16 >> 16);
                t2 = ((pc + 2 | 0) + t1 | 0);
                t3 = r[15];
                t4 = (t3 - 4 | 0);
                t5 = r[15];
                r[15] = t4;
                t6 = writes + (t4 >>> shift & 8191) | 0;
                if (tags[t6] !== ((t4 + 3 | 0) & mask | 8)) { r[15] = t5; break; }
                views[t6].setInt32(t4 + deltas[t6] | 0, t2);
                cycles = 1 + (33620480 >> (t4 << 3) & 3); pc = (pc + 4 | 0); continue;
              }
              // lea: AbsoluteLong
              if (((pc + 2 | 0) & mask) !== codePage) break;
              t0 = code.getUint16((pc + 2 | 0) + codeDelta | 0);
              if (((pc + 4 | 0) & mask) !== codePage) break;
              t1 = code.getUint16((pc + 4 | 0) + codeDelta | 0);
              t2 = ((t0 << 16) | t1);
              r[((op >> 9 & 7) | 8)] = t2;
              cycles = 1; pc = (pc + 6 | 0); continue;
            }
            if (number < 74) {
              if (number < 72) {
                // pea: AbsoluteLong
                if (((pc + 2 | 0) & mask) !== codePage) break;
                t0 = code.getUint16((pc + 2 | 0) + codeDelta | 0);
                if (((pc + 4 | 0) & mask) !== codePage) break;
                t1 = code.getUint16((pc + 4 | 0) + codeDelta | 0);
                t2 = ((t0 << 16) | t1);
                t3 = r[15];
                t4 = (t3 - 4 | 0);
                t5 = r[15];
                r[15] = t4;
                t6 = writes + (t4 >>> shift & 8191) | 0;
                if (tags[t6] !== ((t4 + 3 | 0) & mask | 8)) { r[15] = t5; break; }
                views[t6].setInt32(t4 + deltas[t6] | 0, t2);
                cycles = 1 + (33620480 >> (t4 << 3) & 3); pc = (pc + 6 | 0); continue;
              }
              if (number < 73) {
                // move.b: PostIncrement, Register
                t0 = r[((op & 7) | 8)];
                t1 = r[((op & 7) | 8)];
                r[((op & 7) | 8)] = (t0 + 1 | 0);
                t2 = reads + (t0 >>> shift & 8191) | 0;
                if (tags[t2] !== (t0 & mask | 8)) { r[((op & 7) | 8)] = t1; break; }
                t3 = views[t2].getInt8(t0 + deltas[t2] | 0);
                t4 = r[(op >> 9 & 7)];
                r[(op >> 9 & 7)] = ((t4 & -256) | (t3 & 255));
                left = t3; right = 0; kind = 0;
                cycles = 1; pc = (pc + 2 | 0); continue;
              }
              // move.b: Indexed, Register
              t0 = r[((op & 7) | 8)];
              if (((pc + 2 | 0) & mask) !== codePage) break;
              t1 = code.getUint16((pc + 2 | 0) + codeDelta | 0);
              if (((t1 >> 8 & 1) ? 1 : ((t1 >> 11 & 1) ? 0 : 1))) {
                break;
              }
              t2 = r[(t1 >> 12 & 15)];
              t3 = ((t0 + (t1 << 24 >> 24) | 0) + (t2 << (t1 >> 9 & 3)) | 0);
              t4 = reads + (t3 >>> shift & 8191) | 0;
              if (tags[t4] !== (t3 & mask | 8)) break;
              t5 = views[t4].getInt8(t3 + deltas[t4] | 0);
              t6 = r[(op >> 9 & 7)];
              r[(op >> 9 & 7)] = ((t6 & -256) | (t5 & 255));
              left = t5; right = 0; kind = 0;
              cycles = 2; pc = (pc + 4 | 0); continue;
            }
            if (number < 76) {
              if (number < 75) {
                // move.b: Register, Indirect
                t0 = r[(op & 15)];
                t1 = (t0 << 24 >> 24);
                t2 = r[((op >> 9 & 7) | 8)];
                t3 = writes + (t2 >>> shift & 8191) | 0;
                if (tags[t3] !== (t2 & mask | 8)) break;
                views[t3].setInt8(t2 + deltas[t3] | 0, t1);
                left = t1; right = 0; kind = 0;
                cycles = 1; pc = (pc + 2 | 0); continue;
              }
              // move.b: Register, PostIncrement
              t0 = r[(op & 15)];
              t1 = (t0 << 24 >> 24);
              t2 = r[((op >> 9 & 7) | 8)];
              t3 = r[((op >> 9 & 7) | 8)];
              r[((op >> 9 & 7) | 8)] = (t2 + 1 | 0);
              t4 = writes + (t2 >>> shift & 8191) | 0;
              if (tags[t4] !== (t2 & mask | 8)) { r[((op >> 9 & 7) | 8)] = t3; break; }
              views[t4].setInt8(t2 + deltas[t4] | 0, t1);
              left = t1; right = 0; kind = 0;
              cycles = 1; pc = (pc + 2 | 0); continue;
            }
            if (number < 77) {
              // move.b: Register, Indexed
              t0 = r[(op & 15)];
              t1 = (t0 << 24 >> 24);
              t2 = r[((op >> 9 & 7) | 8)];
              if (((pc + 2 | 0) & mask) !== codePage) break;
              t3 = code.getUint16((pc + 2 | 0) + codeDelta | 0);
              if (((t3 >> 8 & 1) ? 1 : ((t3 >> 11 & 1) ? 0 : 1))) {
                break;
              }
              t4 = r[(t3 >> 12 & 15)];
              t5 = ((t2 + (t3 << 24 >> 24) | 0) + (t4 << (t3 >> 9 & 3)) | 0);
              t6 = writes + (t5 >>> shift & 8191) | 0;
              if (tags[t6] !== (t5 & mask | 8)) break;
              views[t6].setInt8(t5 + deltas[t6] | 0, t1);
              left = t1; right = 0; kind = 0;
              cycles = 2; pc = (pc + 4 | 0); continue;
            }
            // move.l: Indirect, Indirect
            t0 = r[((op & 7) | 8)];
            t1 = reads + (t0 >>> shift & 8191) | 0;
            if (tags[t1] !== ((t0 + 3 | 0) & mask | 8)) break;
            t2 = views[t1].getInt32(t0 + deltas[t1] | 0);
            t3 = r[((op >> 9 & 7) | 8)];
            t4 = writes + (t3 >>> shift & 8191) | 0;
            if (tags[t4] !== ((t3 + 3 | 0) & mask | 8)) break;
            views[t4].setInt32(t3 + deltas[t4] | 0, t2);
            left = t2; right = 0; kind = 0;
            cycles = 2 + (50463488 >> (t0 << 3) & 3) + (33620480 >> (t3 << 3) & 3); pc = (pc + 2 | 0); continue;
          }
          if (number < 86) {
            if (number < 82) {
              if (number < 80) {
                if (number < 79) {
                  // move.l: PostIncrement, PostIncrement
                  t0 = r[((op & 7) | 8)];
                  t1 = r[((op & 7) | 8)];
                  r[((op & 7) | 8)] = (t0 + 4 | 0);
                  t2 = reads + (t0 >>> shift & 8191) | 0;
                  if (tags[t2] !== ((t0 + 3 | 0) & mask | 8)) { r[((op & 7) | 8)] = t1; break; }
                  t3 = views[t2].getInt32(t0 + deltas[t2] | 0);
                  t4 = r[((op >> 9 & 7) | 8)];
                  t5 = r[((op >> 9 & 7) | 8)];
                  r[((op >> 9 & 7) | 8)] = (t4 + 4 | 0);
                  t6 = writes + (t4 >>> shift & 8191) | 0;
                  if (tags[t6] !== ((t4 + 3 | 0) & mask | 8)) { r[((op >> 9 & 7) | 8)] = t5; r[((op & 7) | 8)] = t1; break; }
                  views[t6].setInt32(t4 + deltas[t6] | 0, t3);
                  left = t3; right = 0; kind = 0;
                  cycles = 2 + (50463488 >> (t0 << 3) & 3) + (33620480 >> (t4 << 3) & 3); pc = (pc + 2 | 0); continue;
                }
                // move.w: Indirect, Register
                t0 = r[((op & 7) | 8)];
                t1 = reads + (t0 >>> shift & 8191) | 0;
                if (tags[t1] !== ((t0 + 1 | 0) & mask | 8)) break;
                t2 = views[t1].getInt16(t0 + deltas[t1] | 0);
                t3 = r[(op >> 9 & 7)];
                r[(op >> 9 & 7)] = ((t3 & -65536) | (t2 & 65535));
                left = t2; right = 0; kind = 0;
                cycles = 1 + (33554944 >> (t0 << 3) & 3); pc = (pc + 2 | 0); continue;
              }
              if (number < 81) {
                // move.w: PostIncrement, Register
                t0 = r[((op & 7) | 8)];
                t1 = r[((op & 7) | 8)];
                r[((op & 7) | 8)] = (t0 + 2 | 0);
                t2 = reads + (t0 >>> shift & 8191) | 0;
                if (tags[t2] !== ((t0 + 1 | 0) & mask | 8)) { r[((op & 7) | 8)] = t1; break; }
                t3 = views[t2].getInt16(t0 + deltas[t2] | 0);
                t4 = r[(op >> 9 & 7)];
                r[(op >> 9 & 7)] = ((t4 & -65536) | (t3 & 65535));
                left = t3; right = 0; kind = 0;
                cycles = 1 + (33554944 >> (t0 << 3) & 3); pc = (pc + 2 | 0); continue;
              }
              // move.w: Indexed, Register
              t0 = r[((op & 7) | 8)];
              if (((pc + 2 | 0) & mask) !== codePage) break;
              t1 = code.getUint16((pc + 2 | 0) + codeDelta | 0);
              if (((t1 >> 8 & 1) ? 1 : ((t1 >> 11 & 1) ? 0 : 1))) {
                break;
              }
              t2 = r[(t1 >> 12 & 15)];
              t3 = ((t0 + (t1 << 24 >> 24) | 0) + (t2 << (t1 >> 9 & 3)) | 0);
              t4 = reads + (t3 >>> shift & 8191) | 0;
              if (tags[t4] !== ((t3 + 1 | 0) & mask | 8)) break;
              t5 = views[t4].getInt16(t3 + deltas[t4] | 0);
              t6 = r[(op >> 9 & 7)];
              r[(op >> 9 & 7)] = ((t6 & -65536) | (t5 & 65535));
              left = t5; right = 0; kind = 0;
              cycles = 2 + (33554944 >> (t3 << 3) & 3); pc = (pc + 4 | 0); continue;
            }
            if (number < 84) {
              if (number < 83) {
                // move.w: Register, Indirect
                t0 = r[(op & 15)];
                t1 = (t0 << 16 >> 16);
                t2 = r[((op >> 9 & 7) | 8)];
                t3 = writes + (t2 >>> shift & 8191) | 0;
                if (tags[t3] !== ((t2 + 1 | 0) & mask | 8)) break;
                views[t3].setInt16(t2 + deltas[t3] | 0, t1);
                left = t1; right = 0; kind = 0;
                cycles = 1 + (16777472 >> (t2 << 3) & 3); pc = (pc + 2 | 0); continue;
              }
              // move.w: Register, PostIncrement
              t0 = r[(op & 15)];
              t1 = (t0 << 16 >> 16);
              t2 = r[((op >> 9 & 7) | 8)];
              t3 = r[((op >> 9 & 7) | 8)];
              r[((op >> 9 & 7) | 8)] = (t2 + 2 | 0);
              t4 = writes + (t2 >>> shift & 8191) | 0;
              if (tags[t4] !== ((t2 + 1 | 0) & mask | 8)) { r[((op >> 9 & 7) | 8)] = t3; break; }
              views[t4].setInt16(t2 + deltas[t4] | 0, t1);
              left = t1; right = 0; kind = 0;
              cycles = 1 + (16777472 >> (t2 << 3) & 3); pc = (pc + 2 | 0); continue;
            }
            if (number < 85) {
              // move.w: Register, Indexed
              t0 = r[(op & 15)];
              t1 = (t0 << 16 >> 16);
              t2 = r[((op >> 9 & 7) | 8)];
              if (((pc + 2 | 0) & mask) !== codePage) break;
              t3 = code.getUint16((pc + 2 | 0) + codeDelta | 0);
              if (((t3 >> 8 & 1) ? 1 : ((t3 >> 11 & 1) ? 0 : 1))) {
                break;
              }
              t4 = r[(t3 >> 12 & 15)];
              t5 = ((t2 + (t3 << 24 >> 24) | 0) + (t4 << (t3 >> 9 & 3)) | 0);
              t6 = writes + (t5 >>> shift & 8191) | 0;
              if (tags[t6] !== ((t5 + 1 | 0) & mask | 8)) break;
              views[t6].setInt16(t5 + deltas[t6] | 0, t1);
              left = t1; right = 0; kind = 0;
              cycles = 2 + (16777472 >> (t5 << 3) & 3); pc = (pc + 4 | 0); continue;
            }
            // clr.l: Indirect
            t0 = r[((op & 7) | 8)];
            left = 0; right = 0; kind = 0;
            t1 = writes + (t0 >>> shift & 8191) | 0;
            if (tags[t1] !== ((t0 + 3 | 0) & mask | 8)) break;
            views[t1].setInt32(t0 + deltas[t1] | 0, 0);
            cycles = 1 + (33620480 >> (t0 << 3) & 3); pc = (pc + 2 | 0); continue;
          }
          if (number < 90) {
            if (number < 88) {
              if (number < 87) {
                // clr.l: PostIncrement
                t0 = r[((op & 7) | 8)];
                t1 = r[((op & 7) | 8)];
                r[((op & 7) | 8)] = (t0 + 4 | 0);
                left = 0; right = 0; kind = 0;
                t2 = writes + (t0 >>> shift & 8191) | 0;
                if (tags[t2] !== ((t0 + 3 | 0) & mask | 8)) { r[((op & 7) | 8)] = t1; break; }
                views[t2].setInt32(t0 + deltas[t2] | 0, 0);
                cycles = 1 + (33620480 >> (t0 << 3) & 3); pc = (pc + 2 | 0); continue;
              }
              // tst.b: Indirect
              t0 = r[((op & 7) | 8)];
              t1 = reads + (t0 >>> shift & 8191) | 0;
              if (tags[t1] !== (t0 & mask | 8)) break;
              t2 = views[t1].getInt8(t0 + deltas[t1] | 0);
              left = t2; right = 0; kind = 0;
              cycles = 1; pc = (pc + 2 | 0); continue;
            }
            if (number < 89) {
              // tst.b: PostIncrement
              t0 = r[((op & 7) | 8)];
              t1 = r[((op & 7) | 8)];
              r[((op & 7) | 8)] = (t0 + 1 | 0);
              t2 = reads + (t0 >>> shift & 8191) | 0;
              if (tags[t2] !== (t0 & mask | 8)) { r[((op & 7) | 8)] = t1; break; }
              t3 = views[t2].getInt8(t0 + deltas[t2] | 0);
              left = t3; right = 0; kind = 0;
              cycles = 1; pc = (pc + 2 | 0); continue;
            }
            // tst.b: Indexed
            t0 = r[((op & 7) | 8)];
            if (((pc + 2 | 0) & mask) !== codePage) break;
            t1 = code.getUint16((pc + 2 | 0) + codeDelta | 0);
            if (((t1 >> 8 & 1) ? 1 : ((t1 >> 11 & 1) ? 0 : 1))) {
              break;
            }
            t2 = r[(t1 >> 12 & 15)];
            t3 = ((t0 + (t1 << 24 >> 24) | 0) + (t2 << (t1 >> 9 & 3)) | 0);
            t4 = reads + (t3 >>> shift & 8191) | 0;
            if (tags[t4] !== (t3 & mask | 8)) break;
            t5 = views[t4].getInt8(t3 + deltas[t4] | 0);
            left = t5; right = 0; kind = 0;
            cycles = 2; pc = (pc + 4 | 0); continue;
          }
          if (number < 92) {
            if (number < 91) {
              // addq.l: Indirect
              t0 = r[((op & 7) | 8)];
              t1 = (((op >> 9 & 7) === 0) ? 8 : (op >> 9 & 7));
              t2 = reads + (t0 >>> shift & 8191) | 0;
              if (tags[t2] !== ((t0 + 3 | 0) & mask | 8)) break;
              t3 = views[t2].getInt32(t0 + deltas[t2] | 0);
              t4 = (t3 + t1 | 0);
              t5 = writes + (t0 >>> shift & 8191) | 0;
              if (tags[t5] !== ((t0 + 3 | 0) & mask | 8)) break;
              views[t5].setInt32(t0 + deltas[t5] | 0, t4);
              left = t4; right = t1; kind = 1;
              extendLeft = t4; extendRight = t1;
              cycles = 1 + (50463488 >> (t0 << 3) & 3) + (33620480 >> (t0 << 3) & 3); pc = (pc + 2 | 0); continue;
            }
            // subq.l: Indirect
            t0 = r[((op & 7) | 8)];
            t1 = (((op >> 9 & 7) === 0) ? 8 : (op >> 9 & 7));
            t2 = reads + (t0 >>> shift & 8191) | 0;
            if (tags[t2] !== ((t0 + 3 | 0) & mask | 8)) break;
            t3 = views[t2].getInt32(t0 + deltas[t2] | 0);
            t4 = (t3 - t1 | 0);
            t5 = writes + (t0 >>> shift & 8191) | 0;
            if (tags[t5] !== ((t0 + 3 | 0) & mask | 8)) break;
            views[t5].setInt32(t0 + deltas[t5] | 0, t4);
            left = t3; right = t1; kind = 0;
            extendLeft = t3; extendRight = t1;
            cycles = 1 + (50463488 >> (t0 << 3) & 3) + (33620480 >> (t0 << 3) & 3); pc = (pc + 2 | 0); continue;
          }
          if (number < 93) {
            // mvs.b: Indirect
            t0 = r[((op & 7) | 8)];
            t1 = reads + (t0 >>> shift & 8191) | 0;
            if (tags[t1] !== (t0 & mask | 8)) break;
            t2 = views[t1].getInt8(t0 + deltas[t1] | 0);
            r[(op >> 9 & 7)] = t2;
            left = t2; right = 0; kind = 0;
            cycles = 1; pc = (pc + 2 | 0); continue;
          }
          // mvs.b: PostIncrement
          t0 = r[((op & 7) | 8)];
          t1 = r[((op & 7) | 8)];
          r[((op & 7) | 8)] = (t0 + 1 | 0);
          t2 = reads + (t0 >>> shift & 8191) | 0;
          if (tags[t2] !== (t0 & mask | 8)) { r[((op & 7) | 8)] = t1; break; }
          t3 = views[t2].getInt8(t0 + deltas[t2] | 0);
          r[(op >> 9 & 7)] = t3;
          left = t3; right = 0; kind = 0;
          cycles = 1; pc = (pc + 2 | 0); continue;
        }
        if (number < 118) {
          if (number < 110) {
            if (number < 102) {
              if (number < 98) {
                if (number < 96) {
                  if (number < 95) {
                    // mvs.b: Indexed
                    t0 = r[((op & 7) | 8)];
                    if (((pc + 2 | 0) & mask) !== codePage) break;
                    t1 = code.getUint16((pc + 2 | 0) + codeDelta | 0);
                    if (((t1 >> 8 & 1) ? 1 : ((t1 >> 11 & 1) ? 0 : 1))) {
                      break;
                    }
                    t2 = r[(t1 >> 12 & 15)];
                    t3 = ((t0 + (t1 << 24 >> 24) | 0) + (t2 << (t1 >> 9 & 3)) | 0);
                    t4 = reads + (t3 >>> shift & 8191) | 0;
                    if (tags[t4] !== (t3 & mask | 8)) break;
                    t5 = views[t4].getInt8(t3 + deltas[t4] | 0);
                    r[(op >> 9 & 7)] = t5;
                    left = t5; right = 0; kind = 0;
                    cycles = 2; pc = (pc + 4 | 0); continue;
                  }
                  // mvs.w: Indirect
                  t0 = r[((op & 7) | 8)];
                  t1 = reads + (t0 >>> shift & 8191) | 0;
                  if (tags[t1] !== ((t0 + 1 | 0) & mask | 8)) break;
                  t2 = views[t1].getInt16(t0 + deltas[t1] | 0);
                  r[(op >> 9 & 7)] = t2;
                  left = t2; right = 0; kind = 0;
                  cycles = 1 + (33554944 >> (t0 << 3) & 3); pc = (pc + 2 | 0); continue;
                }
                if (number < 97) {
                  // mvs.w: PostIncrement
                  t0 = r[((op & 7) | 8)];
                  t1 = r[((op & 7) | 8)];
                  r[((op & 7) | 8)] = (t0 + 2 | 0);
                  t2 = reads + (t0 >>> shift & 8191) | 0;
                  if (tags[t2] !== ((t0 + 1 | 0) & mask | 8)) { r[((op & 7) | 8)] = t1; break; }
                  t3 = views[t2].getInt16(t0 + deltas[t2] | 0);
                  r[(op >> 9 & 7)] = t3;
                  left = t3; right = 0; kind = 0;
                  cycles = 1 + (33554944 >> (t0 << 3) & 3); pc = (pc + 2 | 0); continue;
                }
                // mvs.w: Indexed
                t0 = r[((op & 7) | 8)];
                if (((pc + 2 | 0) & mask) !== codePage) break;
                t1 = code.getUint16((pc + 2 | 0) + codeDelta | 0);
                if (((t1 >> 8 & 1) ? 1 : ((t1 >> 11 & 1) ? 0 : 1))) {
                  break;
                }
                t2 = r[(t1 >> 12 & 15)];
                t3 = ((t0 + (t1 << 24 >> 24) | 0) + (t2 << (t1 >> 9 & 3)) | 0);
                t4 = reads + (t3 >>> shift & 8191) | 0;
                if (tags[t4] !== ((t3 + 1 | 0) & mask | 8)) break;
                t5 = views[t4].getInt16(t3 + deltas[t4] | 0);
                r[(op >> 9 & 7)] = t5;
                left = t5; right = 0; kind = 0;
                cycles = 2 + (33554944 >> (t3 << 3) & 3); pc = (pc + 4 | 0); continue;
              }
              if (number < 100) {
                if (number < 99) {
                  // mvz.b: Indirect
                  t0 = r[((op & 7) | 8)];
                  t1 = reads + (t0 >>> shift & 8191) | 0;
                  if (tags[t1] !== (t0 & mask | 8)) break;
                  t2 = views[t1].getInt8(t0 + deltas[t1] | 0);
                  t3 = (t2 & 255);
                  r[(op >> 9 & 7)] = t3;
                  left = t3; right = 0; kind = 0;
                  cycles = 1; pc = (pc + 2 | 0); continue;
                }
                // mvz.b: PostIncrement
                t0 = r[((op & 7) | 8)];
                t1 = r[((op & 7) | 8)];
                r[((op & 7) | 8)] = (t0 + 1 | 0);
                t2 = reads + (t0 >>> shift & 8191) | 0;
                if (tags[t2] !== (t0 & mask | 8)) { r[((op & 7) | 8)] = t1; break; }
                t3 = views[t2].getInt8(t0 + deltas[t2] | 0);
                t4 = (t3 & 255);
                r[(op >> 9 & 7)] = t4;
                left = t4; right = 0; kind = 0;
                cycles = 1; pc = (pc + 2 | 0); continue;
              }
              if (number < 101) {
                // mvz.b: Indexed
                t0 = r[((op & 7) | 8)];
                if (((pc + 2 | 0) & mask) !== codePage) break;
                t1 = code.getUint16((pc + 2 | 0) + codeDelta | 0);
                if (((t1 >> 8 & 1) ? 1 : ((t1 >> 11 & 1) ? 0 : 1))) {
                  break;
                }
                t2 = r[(t1 >> 12 & 15)];
                t3 = ((t0 + (t1 << 24 >> 24) | 0) + (t2 << (t1 >> 9 & 3)) | 0);
                t4 = reads + (t3 >>> shift & 8191) | 0;
                if (tags[t4] !== (t3 & mask | 8)) break;
                t5 = views[t4].getInt8(t3 + deltas[t4] | 0);
                t6 = (t5 & 255);
                r[(op >> 9 & 7)] = t6;
                left = t6; right = 0; kind = 0;
                cycles = 2; pc = (pc + 4 | 0); continue;
              }
              // mvz.w: Indirect
              t0 = r[((op & 7) | 8)];
              t1 = reads + (t0 >>> shift & 8191) | 0;
              if (tags[t1] !== ((t0 + 1 | 0) & mask | 8)) break;
              t2 = views[t1].getInt16(t0 + deltas[t1] | 0);
              t3 = (t2 & 65535);
              r[(op >> 9 & 7)] = t3;
              left = t3; right = 0; kind = 0;
              cycles = 1 + (33554944 >> (t0 << 3) & 3); pc = (pc + 2 | 0); continue;
            }
            if (number < 106) {
              if (number < 104) {
                if (number < 103) {
                  // mvz.w: PostIncrement
                  t0 = r[((op & 7) | 8)];
                  t1 = r[((op & 7) | 8)];
                  r[((op & 7) | 8)] = (t0 + 2 | 0);
                  t2 = reads + (t0 >>> shift & 8191) | 0;
                  if (tags[t2] !== ((t0 + 1 | 0) & mask | 8)) { r[((op & 7) | 8)] = t1; break; }
                  t3 = views[t2].getInt16(t0 + deltas[t2] | 0);
                  t4 = (t3 & 65535);
                  r[(op >> 9 & 7)] = t4;
                  left = t4; right = 0; kind = 0;
                  cycles = 1 + (33554944 >> (t0 << 3) & 3); pc = (pc + 2 | 0); continue;
                }
                // mvz.w: Indexed
                t0 = r[((op & 7) | 8)];
                if (((pc + 2 | 0) & mask) !== codePage) break;
                t1 = code.getUint16((pc + 2 | 0) + codeDelta | 0);
                if (((t1 >> 8 & 1) ? 1 : ((t1 >> 11 & 1) ? 0 : 1))) {
                  break;
                }
                t2 = r[(t1 >> 12 & 15)];
                t3 = ((t0 + (t1 << 24 >> 24) | 0) + (t2 << (t1 >> 9 & 3)) | 0);
                t4 = reads + (t3 >>> shift & 8191) | 0;
                if (tags[t4] !== ((t3 + 1 | 0) & mask | 8)) break;
                t5 = views[t4].getInt16(t3 + deltas[t4] | 0);
                t6 = (t5 & 65535);
                r[(op >> 9 & 7)] = t6;
                left = t6; right = 0; kind = 0;
                cycles = 2 + (33554944 >> (t3 << 3) & 3); pc = (pc + 4 | 0); continue;
              }
              if (number < 105) {
                // or.l: Indirect
                t0 = r[((op & 7) | 8)];
                t1 = reads + (t0 >>> shift & 8191) | 0;
                if (tags[t1] !== ((t0 + 3 | 0) & mask | 8)) break;
                t2 = views[t1].getInt32(t0 + deltas[t1] | 0);
                t3 = r[(op >> 9 & 7)];
                t4 = (t3 | t2);
                r[(op >> 9 & 7)] = t4;
                left = t4; right = 0; kind = 0;
                cycles = 1 + (50463488 >> (t0 << 3) & 3); pc = (pc + 2 | 0); continue;
              }
              // or.l: Immediate
              if (((pc + 2 | 0) & mask) !== codePage) break;
              t0 = code.getUint16((pc + 2 | 0) + codeDelta | 0);
              if (((pc + 4 | 0) & mask) !== codePage) break;
              t1 = code.getUint16((pc + 4 | 0) + codeDelta | 0);
              t2 = ((t0 << 16) | t1);
              t3 = r[(op >> 9 & 7)];
              t4 = (t3 | t2);
              r[(op >> 9 & 7)] = t4;
              left = t4; right = 0; kind = 0;
              cycles = 1; pc = (pc + 6 | 0); continue;
            }
            if (number < 108) {
              if (number < 107) {
                // sub.l: Indirect
                t0 = r[((op & 7) | 8)];
                t1 = reads + (t0 >>> shift & 8191) | 0;
                if (tags[t1] !== ((t0 + 3 | 0) & mask | 8)) break;
                t2 = views[t1].getInt32(t0 + deltas[t1] | 0);
                t3 = r[(op >> 9 & 7)];
                t4 = (t3 - t2 | 0);
                r[(op >> 9 & 7)] = t4;
                left = t3; right = t2; kind = 0;
                extendLeft = t3; extendRight = t2;
                cycles = 1 + (50463488 >> (t0 << 3) & 3); pc = (pc + 2 | 0); continue;
              }
              // sub.l: Immediate
              if (((pc + 2 | 0) & mask) !== codePage) break;
              t0 = code.getUint16((pc + 2 | 0) + codeDelta | 0);
              if (((pc + 4 | 0) & mask) !== codePage) break;
              t1 = code.getUint16((pc + 4 | 0) + codeDelta | 0);
              t2 = ((t0 << 16) | t1);
              t3 = r[(op >> 9 & 7)];
              t4 = (t3 - t2 | 0);
              r[(op >> 9 & 7)] = t4;
              left = t3; right = t2; kind = 0;
              extendLeft = t3; extendRight = t2;
              cycles = 1; pc = (pc + 6 | 0); continue;
            }
            if (number < 109) {
              // suba.l: Indirect
              t0 = r[((op & 7) | 8)];
              t1 = reads + (t0 >>> shift & 8191) | 0;
              if (tags[t1] !== ((t0 + 3 | 0) & mask | 8)) break;
              t2 = views[t1].getInt32(t0 + deltas[t1] | 0);
              t3 = r[((op >> 9 & 7) | 8)];
              r[((op >> 9 & 7) | 8)] = (t3 - t2 | 0);
              cycles = 1 + (50463488 >> (t0 << 3) & 3); pc = (pc + 2 | 0); continue;
            }
            // suba.l: Immediate
            if (((pc + 2 | 0) & mask) !== codePage) break;
            t0 = code.getUint16((pc + 2 | 0) + codeDelta | 0);
            if (((pc + 4 | 0) & mask) !== codePage) break;
            t1 = code.getUint16((pc + 4 | 0) + codeDelta | 0);
            t2 = ((t0 << 16) | t1);
            t3 = r[((op >> 9 & 7) | 8)];
            r[((op >> 9 & 7) | 8)] = (t3 - t2 | 0);
            cycles = 1; pc = (pc + 6 | 0); continue;
          }
          if (number < 117) {
            if (number < 114) {
              if (number < 112) {
                if (number < 111) {
                  // mov3q: Indirect
                  t0 = (((op >> 9 & 7) === 0) ? -1 : (op >> 9 & 7));
                  t1 = r[((op & 7) | 8)];
                  left = t0; right = 0; kind = 0;
                  t2 = writes + (t1 >>> shift & 8191) | 0;
                  if (tags[t2] !== ((t1 + 3 | 0) & mask | 8)) break;
                  views[t2].setInt32(t1 + deltas[t2] | 0, t0);
                  cycles = 1 + (33620480 >> (t1 << 3) & 3); pc = (pc + 2 | 0); continue;
                }
                // and.l: Indirect
                t0 = r[((op & 7) | 8)];
                t1 = reads + (t0 >>> shift & 8191) | 0;
                if (tags[t1] !== ((t0 + 3 | 0) & mask | 8)) break;
                t2 = views[t1].getInt32(t0 + deltas[t1] | 0);
                t3 = r[(op >> 9 & 7)];
                t4 = (t3 & t2);
                r[(op >> 9 & 7)] = t4;
                left = t4; right = 0; kind = 0;
                cycles = 1 + (50463488 >> (t0 << 3) & 3); pc = (pc + 2 | 0); continue;
              }
              if (number < 113) {
                // and.l: Immediate
                if (((pc + 2 | 0) & mask) !== codePage) break;
                t0 = code.getUint16((pc + 2 | 0) + codeDelta | 0);
                if (((pc + 4 | 0) & mask) !== codePage) break;
                t1 = code.getUint16((pc + 4 | 0) + codeDelta | 0);
                t2 = ((t0 << 16) | t1);
                t3 = r[(op >> 9 & 7)];
                t4 = (t3 & t2);
                r[(op >> 9 & 7)] = t4;
                left = t4; right = 0; kind = 0;
                cycles = 1; pc = (pc + 6 | 0); continue;
              }
              // add.l to: Indirect
              t0 = r[((op & 7) | 8)];
              t1 = r[(op >> 9 & 7)];
              t2 = reads + (t0 >>> shift & 8191) | 0;
              if (tags[t2] !== ((t0 + 3 | 0) & mask | 8)) break;
              t3 = views[t2].getInt32(t0 + deltas[t2] | 0);
              t4 = (t3 + t1 | 0);
              t5 = writes + (t0 >>> shift & 8191) | 0;
              if (tags[t5] !== ((t0 + 3 | 0) & mask | 8)) break;
              views[t5].setInt32(t0 + deltas[t5] | 0, t4);
              left = t4; right = t1; kind = 1;
              extendLeft = t4; extendRight = t1;
              cycles = 1 + (50463488 >> (t0 << 3) & 3) + (33620480 >> (t0 << 3) & 3); pc = (pc + 2 | 0); continue;
            }
            if (number < 116) {
              if (number < 115) {
                // adda.l: Indirect
                t0 = r[((op & 7) | 8)];
                t1 = reads + (t0 >>> shift & 8191) | 0;
                if (tags[t1] !== ((t0 + 3 | 0) & mask | 8)) break;
                t2 = views[t1].getInt32(t0 + deltas[t1] | 0);
                t3 = r[((op >> 9 & 7) | 8)];
                r[((op >> 9 & 7) | 8)] = (t3 + t2 | 0);
                cycles = 1 + (50463488 >> (t0 << 3) & 3); pc = (pc + 2 | 0); continue;
              }
              // adda.l: Immediate
              if (((pc + 2 | 0) & mask) !== codePage) break;
              t0 = code.getUint16((pc + 2 | 0) + codeDelta | 0);
              if (((pc + 4 | 0) & mask) !== codePage) break;
              t1 = code.getUint16((pc + 4 | 0) + codeDelta | 0);
              t2 = ((t0 << 16) | t1);
              t3 = r[((op >> 9 & 7) | 8)];
              r[((op >> 9 & 7) | 8)] = (t3 + t2 | 0);
              cycles = 1; pc = (pc + 6 | 0); continue;
            }
            // tst.l: Indirect
            t0 = r[((op & 7) | 8)];
            t1 = reads + (t0 >>> shift & 8191) | 0;
            if (tags[t1] !== ((t0 + 3 | 0) & mask | 8)) break;
            t2 = views[t1].getInt32(t0 + deltas[t1] | 0);
            left = t2; right = 0; kind = 0;
            cycles = 1 + (50463488 >> (t0 << 3) & 3); pc = (pc + 2 | 0); continue;
          }
          // tst.l: Displacement
          t0 = r[((op & 7) | 8)];
          if (((pc + 2 | 0) & mask) !== codePage) break;
          t1 = code.getUint16((pc + 2 | 0) + codeDelta | 0);
          t2 = (t1 << 16 >> 16);
          t3 = (t0 + t2 | 0);
          t4 = reads + (t3 >>> shift & 8191) | 0;
          if (tags[t4] !== ((t3 + 3 | 0) & mask | 8)) break;
          t5 = views[t4].getInt32(t3 + deltas[t4] | 0);
          left = t5; right = 0; kind = 0;
          cycles = 1 + (50463488 >> (t3 << 3) & 3); pc = (pc + 4 | 0); continue;
        }
        if (number < 119) {
          // tst.l: Register
          t0 = r[(op & 15)];
          left = t0; right = 0; kind = 0;
          cycles = 1; pc = (pc + 2 | 0); continue;
        }
        // cmp.l: Register
        t0 = r[(op & 15)];
        t1 = r[(op >> 9 & 7)];
        left = t1; right = t0; kind = 0;
        cycles = 1; pc = (pc + 2 | 0); continue;
      }
      if (number < 152) {
        if (number < 148) {
          if (number < 129) {
            if (number < 122) {
              if (number < 121) {
                // cmpa.l: Register
                t0 = r[(op & 15)];
                t1 = r[((op >> 9 & 7) | 8)];
                left = t1; right = t0; kind = 0;
                cycles = 1; pc = (pc + 2 | 0); continue;
              }
              // add.l: Register
              t0 = r[(op & 15)];
              t1 = r[(op >> 9 & 7)];
              t2 = (t1 + t0 | 0);
              r[(op >> 9 & 7)] = t2;
              left = t2; right = t0; kind = 1;
              extendLeft = t2; extendRight = t0;
              cycles = 1; pc = (pc + 2 | 0); continue;
            }
            if (number < 124) {
              if (number < 123) {
                // cmp.l: Displacement
                t0 = r[((op & 7) | 8)];
                if (((pc + 2 | 0) & mask) !== codePage) break;
                t1 = code.getUint16((pc + 2 | 0) + codeDelta | 0);
                t2 = (t1 << 16 >> 16);
                t3 = (t0 + t2 | 0);
                t4 = reads + (t3 >>> shift & 8191) | 0;
                if (tags[t4] !== ((t3 + 3 | 0) & mask | 8)) break;
                t5 = views[t4].getInt32(t3 + deltas[t4] | 0);
                t6 = r[(op >> 9 & 7)];
                left = t6; right = t5; kind = 0;
                cycles = 1 + (50463488 >> (t3 << 3) & 3); pc = (pc + 4 | 0); continue;
              }
              // cmpa.l: Displacement
              t0 = r[((op & 7) | 8)];
              if (((pc + 2 | 0) & mask) !== codePage) break;
              t1 = code.getUint16((pc + 2 | 0) + codeDelta | 0);
              t2 = (t1 << 16 >> 16);
              t3 = (t0 + t2 | 0);
              t4 = reads + (t3 >>> shift & 8191) | 0;
              if (tags[t4] !== ((t3 + 3 | 0) & mask | 8)) break;
              t5 = views[t4].getInt32(t3 + deltas[t4] | 0);
              t6 = r[((op >> 9 & 7) | 8)];
              left = t6; right = t5; kind = 0;
              cycles = 1 + (50463488 >> (t3 << 3) & 3); pc = (pc + 4 | 0); continue;
            }
            if (number < 125) {
              // add.l: Displacement
              t0 = r[((op & 7) | 8)];
              if (((pc + 2 | 0) & mask) !== codePage) break;
              t1 = code.getUint16((pc + 2 | 0) + codeDelta | 0);
              t2 = (t1 << 16 >> 16);
              t3 = (t0 + t2 | 0);
              t4 = reads + (t3 >>> shift & 8191) | 0;
              if (tags[t4] !== ((t3 + 3 | 0) & mask | 8)) break;
              t5 = views[t4].getInt32(t3 + deltas[t4] | 0);
              t6 = r[(op >> 9 & 7)];
              t7 = (t6 + t5 | 0);
              r[(op >> 9 & 7)] = t7;
              left = t7; right = t5; kind = 1;
              extendLeft = t7; extendRight = t5;
              cycles = 1 + (50463488 >> (t3 << 3) & 3); pc = (pc + 4 | 0); continue;
            }
            if (number < 127) {
              if (number < 126) {
                // tst.l: PostIncrement
                t0 = r[((op & 7) | 8)];
                t1 = r[((op & 7) | 8)];
                r[((op & 7) | 8)] = (t0 + 4 | 0);
                t2 = reads + (t0 >>> shift & 8191) | 0;
                if (tags[t2] !== ((t0 + 3 | 0) & mask | 8)) { r[((op & 7) | 8)] = t1; break; }
                t3 = views[t2].getInt32(t0 + deltas[t2] | 0);
                left = t3; right = 0; kind = 0;
                cycles = 1 + (50463488 >> (t0 << 3) & 3); pc = (pc + 2 | 0); continue;
              }
              // tst.l: Indexed
              t0 = r[((op & 7) | 8)];
              if (((pc + 2 | 0) & mask) !== codePage) break;
              t1 = code.getUint16((pc + 2 | 0) + codeDelta | 0);
              if (((t1 >> 8 & 1) ? 1 : ((t1 >> 11 & 1) ? 0 : 1))) {
                break;
              }
              t2 = r[(t1 >> 12 & 15)];
              t3 = ((t0 + (t1 << 24 >> 24) | 0) + (t2 << (t1 >> 9 & 3)) | 0);
              t4 = reads + (t3 >>> shift & 8191) | 0;
              if (tags[t4] !== ((t3 + 3 | 0) & mask | 8)) break;
              t5 = views[t4].getInt32(t3 + deltas[t4] | 0);
              left = t5; right = 0; kind = 0;
              cycles = 2 + (50463488 >> (t3 << 3) & 3); pc = (pc + 4 | 0); continue;
            }
            if (number < 128) {
              // tst.l: Immediate
              if (((pc + 2 | 0) & mask) !== codePage) break;
              t0 = code.getUint16((pc + 2 | 0) + codeDelta | 0);
              if (((pc + 4 | 0) & mask) !== codePage) break;
              t1 = code.getUint16((pc + 4 | 0) + codeDelta | 0);
              t2 = ((t0 << 16) | t1);
              left = t2; right = 0; kind = 0;
              cycles = 1; pc = (pc + 6 | 0); continue;
            }
            // cmp.l: Indirect
            t0 = r[((op & 7) | 8)];
            t1 = reads + (t0 >>> shift & 8191) | 0;
            if (tags[t1] !== ((t0 + 3 | 0) & mask | 8)) break;
            t2 = views[t1].getInt32(t0 + deltas[t1] | 0);
            t3 = r[(op >> 9 & 7)];
            left = t3; right = t2; kind = 0;
            cycles = 1 + (50463488 >> (t0 << 3) & 3); pc = (pc + 2 | 0); continue;
          }
          if (number < 147) {
            if (number < 137) {
              if (number < 133) {
                if (number < 131) {
                  if (number < 130) {
                    // cmp.l: PostIncrement
                    t0 = r[((op & 7) | 8)];
                    t1 = r[((op & 7) | 8)];
                    r[((op & 7) | 8)] = (t0 + 4 | 0);
                    t2 = reads + (t0 >>> shift & 8191) | 0;
                    if (tags[t2] !== ((t0 + 3 | 0) & mask | 8)) { r[((op & 7) | 8)] = t1; break; }
                    t3 = views[t2].getInt32(t0 + deltas[t2] | 0);
                    t4 = r[(op >> 9 & 7)];
                    left = t4; right = t3; kind = 0;
                    cycles = 1 + (50463488 >> (t0 << 3) & 3); pc = (pc + 2 | 0); continue;
                  }
                  // cmp.l: Indexed
                  t0 = r[((op & 7) | 8)];
                  if (((pc + 2 | 0) & mask) !== codePage) break;
                  t1 = code.getUint16((pc + 2 | 0) + codeDelta | 0);
                  if (((t1 >> 8 & 1) ? 1 : ((t1 >> 11 & 1) ? 0 : 1))) {
                    break;
                  }
                  t2 = r[(t1 >> 12 & 15)];
                  t3 = ((t0 + (t1 << 24 >> 24) | 0) + (t2 << (t1 >> 9 & 3)) | 0);
                  t4 = reads + (t3 >>> shift & 8191) | 0;
                  if (tags[t4] !== ((t3 + 3 | 0) & mask | 8)) break;
                  t5 = views[t4].getInt32(t3 + deltas[t4] | 0);
                  t6 = r[(op >> 9 & 7)];
                  left = t6; right = t5; kind = 0;
                  cycles = 2 + (50463488 >> (t3 << 3) & 3); pc = (pc + 4 | 0); continue;
                }
                if (number < 132) {
                  // cmp.l: Immediate
                  if (((pc + 2 | 0) & mask) !== codePage) break;
                  t0 = code.getUint16((pc + 2 | 0) + codeDelta | 0);
                  if (((pc + 4 | 0) & mask) !== codePage) break;
                  t1 = code.getUint16((pc + 4 | 0) + codeDelta | 0);
                  t2 = ((t0 << 16) | t1);
                  t3 = r[(op >> 9 & 7)];
                  left = t3; right = t2; kind = 0;
                  cycles = 1; pc = (pc + 6 | 0); continue;
                }
                // cmpa.l: Indirect
                t0 = r[((op & 7) | 8)];
                t1 = reads + (t0 >>> shift & 8191) | 0;
                if (tags[t1] !== ((t0 + 3 | 0) & mask | 8)) break;
                t2 = views[t1].getInt32(t0 + deltas[t1] | 0);
                t3 = r[((op >> 9 & 7) | 8)];
                left = t3; right = t2; kind = 0;
                cycles = 1 + (50463488 >> (t0 << 3) & 3); pc = (pc + 2 | 0); continue;
              }
              if (number < 135) {
                if (number < 134) {
                  // cmpa.l: PostIncrement
                  t0 = r[((op & 7) | 8)];
                  t1 = r[((op & 7) | 8)];
                  r[((op & 7) | 8)] = (t0 + 4 | 0);
                  t2 = reads + (t0 >>> shift & 8191) | 0;
                  if (tags[t2] !== ((t0 + 3 | 0) & mask | 8)) { r[((op & 7) | 8)] = t1; break; }
                  t3 = views[t2].getInt32(t0 + deltas[t2] | 0);
                  t4 = r[((op >> 9 & 7) | 8)];
                  left = t4; right = t3; kind = 0;
                  cycles = 1 + (50463488 >> (t0 << 3) & 3); pc = (pc + 2 | 0); continue;
                }
                // cmpa.l: Indexed
                t0 = r[((op & 7) | 8)];
                if (((pc + 2 | 0) & mask) !== codePage) break;
                t1 = code.getUint16((pc + 2 | 0) + codeDelta | 0);
                if (((t1 >> 8 & 1) ? 1 : ((t1 >> 11 & 1) ? 0 : 1))) {
                  break;
                }
                t2 = r[(t1 >> 12 & 15)];
                t3 = ((t0 + (t1 << 24 >> 24) | 0) + (t2 << (t1 >> 9 & 3)) | 0);
                t4 = reads + (t3 >>> shift & 8191) | 0;
                if (tags[t4] !== ((t3 + 3 | 0) & mask | 8)) break;
                t5 = views[t4].getInt32(t3 + deltas[t4] | 0);
                t6 = r[((op >> 9 & 7) | 8)];
                left = t6; right = t5; kind = 0;
                cycles = 2 + (50463488 >> (t3 << 3) & 3); pc = (pc + 4 | 0); continue;
              }
              if (number < 136) {
                // cmpa.l: Immediate
                if (((pc + 2 | 0) & mask) !== codePage) break;
                t0 = code.getUint16((pc + 2 | 0) + codeDelta | 0);
                if (((pc + 4 | 0) & mask) !== codePage) break;
                t1 = code.getUint16((pc + 4 | 0) + codeDelta | 0);
                t2 = ((t0 << 16) | t1);
                t3 = r[((op >> 9 & 7) | 8)];
                left = t3; right = t2; kind = 0;
                cycles = 1; pc = (pc + 6 | 0); continue;
              }
              // add.l: Indirect
              t0 = r[((op & 7) | 8)];
              t1 = reads + (t0 >>> shift & 8191) | 0;
              if (tags[t1] !== ((t0 + 3 | 0) & mask | 8)) break;
              t2 = views[t1].getInt32(t0 + deltas[t1] | 0);
              t3 = r[(op >> 9 & 7)];
              t4 = (t3 + t2 | 0);
              r[(op >> 9 & 7)] = t4;
              left = t4; right = t2; kind = 1;
              extendLeft = t4; extendRight = t2;
              cycles = 1 + (50463488 >> (t0 << 3) & 3); pc = (pc + 2 | 0); continue;
            }
            if (number < 146) {
              if (number < 139) {
                if (number < 138) {
                  // add.l: PostIncrement
                  t0 = r[((op & 7) | 8)];
                  t1 = r[((op & 7) | 8)];
                  r[((op & 7) | 8)] = (t0 + 4 | 0);
                  t2 = reads + (t0 >>> shift & 8191) | 0;
                  if (tags[t2] !== ((t0 + 3 | 0) & mask | 8)) { r[((op & 7) | 8)] = t1; break; }
                  t3 = views[t2].getInt32(t0 + deltas[t2] | 0);
                  t4 = r[(op >> 9 & 7)];
                  t5 = (t4 + t3 | 0);
                  r[(op >> 9 & 7)] = t5;
                  left = t5; right = t3; kind = 1;
                  extendLeft = t5; extendRight = t3;
                  cycles = 1 + (50463488 >> (t0 << 3) & 3); pc = (pc + 2 | 0); continue;
                }
                // add.l: Indexed
                t0 = r[((op & 7) | 8)];
                if (((pc + 2 | 0) & mask) !== codePage) break;
                t1 = code.getUint16((pc + 2 | 0) + codeDelta | 0);
                if (((t1 >> 8 & 1) ? 1 : ((t1 >> 11 & 1) ? 0 : 1))) {
                  break;
                }
                t2 = r[(t1 >> 12 & 15)];
                t3 = ((t0 + (t1 << 24 >> 24) | 0) + (t2 << (t1 >> 9 & 3)) | 0);
                t4 = reads + (t3 >>> shift & 8191) | 0;
                if (tags[t4] !== ((t3 + 3 | 0) & mask | 8)) break;
                t5 = views[t4].getInt32(t3 + deltas[t4] | 0);
                t6 = r[(op >> 9 & 7)];
                t7 = (t6 + t5 | 0);
                r[(op >> 9 & 7)] = t7;
                left = t7; right = t5; kind = 1;
                extendLeft = t7; extendRight = t5;
                cycles = 2 + (50463488 >> (t3 << 3) & 3); pc = (pc + 4 | 0); continue;
              }
              if (number < 140) {
                // add.l: Immediate
                if (((pc + 2 | 0) & mask) !== codePage) break;
                t0 = code.getUint16((pc + 2 | 0) + codeDelta | 0);
                if (((pc + 4 | 0) & mask) !== codePage) break;
                t1 = code.getUint16((pc + 4 | 0) + codeDelta | 0);
                t2 = ((t0 << 16) | t1);
                t3 = r[(op >> 9 & 7)];
                t4 = (t3 + t2 | 0);
                r[(op >> 9 & 7)] = t4;
                left = t4; right = t2; kind = 1;
                extendLeft = t4; extendRight = t2;
                cycles = 1; pc = (pc + 6 | 0); continue;
              }
              if (number < 145) {
                if (number < 144) {
                  if (number < 142) {
                    if (number < 141) {
                      // move.b: Indirect, Indirect
                      t0 = r[((op & 7) | 8)];
                      t1 = reads + (t0 >>> shift & 8191) | 0;
                      if (tags[t1] !== (t0 & mask | 8)) break;
                      t2 = views[t1].getInt8(t0 + deltas[t1] | 0);
                      t3 = r[((op >> 9 & 7) | 8)];
                      t4 = writes + (t3 >>> shift & 8191) | 0;
                      if (tags[t4] !== (t3 & mask | 8)) break;
                      views[t4].setInt8(t3 + deltas[t4] | 0, t2);
                      left = t2; right = 0; kind = 0;
                      cycles = 2; pc = (pc + 2 | 0); continue;
                    }
                    // move.b: PostIncrement, PostIncrement
                    t0 = r[((op & 7) | 8)];
                    t1 = r[((op & 7) | 8)];
                    r[((op & 7) | 8)] = (t0 + 1 | 0);
                    t2 = reads + (t0 >>> shift & 8191) | 0;
                    if (tags[t2] !== (t0 & mask | 8)) { r[((op & 7) | 8)] = t1; break; }
                    t3 = views[t2].getInt8(t0 + deltas[t2] | 0);
                    t4 = r[((op >> 9 & 7) | 8)];
                    t5 = r[((op >> 9 & 7) | 8)];
                    r[((op >> 9 & 7) | 8)] = (t4 + 1 | 0);
                    t6 = writes + (t4 >>> shift & 8191) | 0;
                    if (tags[t6] !== (t4 & mask | 8)) { r[((op >> 9 & 7) | 8)] = t5; r[((op & 7) | 8)] = t1; break; }
                    views[t6].setInt8(t4 + deltas[t6] | 0, t3);
                    left = t3; right = 0; kind = 0;
                    cycles = 2; pc = (pc + 2 | 0); continue;
                  }
                  if (number < 143) {
                    // move.w: Indirect, Indirect
                    t0 = r[((op & 7) | 8)];
                    t1 = reads + (t0 >>> shift & 8191) | 0;
                    if (tags[t1] !== ((t0 + 1 | 0) & mask | 8)) break;
                    t2 = views[t1].getInt16(t0 + deltas[t1] | 0);
                    t3 = r[((op >> 9 & 7) | 8)];
                    t4 = writes + (t3 >>> shift & 8191) | 0;
                    if (tags[t4] !== ((t3 + 1 | 0) & mask | 8)) break;
                    views[t4].setInt16(t3 + deltas[t4] | 0, t2);
                    left = t2; right = 0; kind = 0;
                    cycles = 2 + (33554944 >> (t0 << 3) & 3) + (16777472 >> (t3 << 3) & 3); pc = (pc + 2 | 0); continue;
                  }
                  // move.w: PostIncrement, PostIncrement
                  t0 = r[((op & 7) | 8)];
                  t1 = r[((op & 7) | 8)];
                  r[((op & 7) | 8)] = (t0 + 2 | 0);
                  t2 = reads + (t0 >>> shift & 8191) | 0;
                  if (tags[t2] !== ((t0 + 1 | 0) & mask | 8)) { r[((op & 7) | 8)] = t1; break; }
                  t3 = views[t2].getInt16(t0 + deltas[t2] | 0);
                  t4 = r[((op >> 9 & 7) | 8)];
                  t5 = r[((op >> 9 & 7) | 8)];
                  r[((op >> 9 & 7) | 8)] = (t4 + 2 | 0);
                  t6 = writes + (t4 >>> shift & 8191) | 0;
                  if (tags[t6] !== ((t4 + 1 | 0) & mask | 8)) { r[((op >> 9 & 7) | 8)] = t5; r[((op & 7) | 8)] = t1; break; }
                  views[t6].setInt16(t4 + deltas[t6] | 0, t3);
                  left = t3; right = 0; kind = 0;
                  cycles = 2 + (33554944 >> (t0 << 3) & 3) + (16777472 >> (t4 << 3) & 3); pc = (pc + 2 | 0); continue;
                }
                // move.b: Indirect, Register
                t0 = r[((op & 7) | 8)];
                t1 = reads + (t0 >>> shift & 8191) | 0;
                if (tags[t1] !== (t0 & mask | 8)) break;
                t2 = views[t1].getInt8(t0 + deltas[t1] | 0);
                t3 = r[(op >> 9 & 7)];
                r[(op >> 9 & 7)] = ((t3 & -256) | (t2 & 255));
                left = t2; right = 0; kind = 0;
                cycles = 1; pc = (pc + 2 | 0); continue;
              }
              // move.b: Displacement, Displacement
              t0 = r[((op & 7) | 8)];
              if (((pc + 2 | 0) & mask) !== codePage) break;
              t1 = code.getUint16((pc + 2 | 0) + codeDelta | 0);
              t2 = (t1 << 16 >> 16);
              t3 = (t0 + t2 | 0);
              t4 = reads + (t3 >>> shift & 8191) | 0;
              if (tags[t4] !== (t3 & mask | 8)) break;
              t5 = views[t4].getInt8(t3 + deltas[t4] | 0);
              t6 = r[((op >> 9 & 7) | 8)];
              if (((pc + 4 | 0) & mask) !== codePage) break;
              t7 = code.getUint16((pc + 4 | 0) + codeDelta | 0);
              t8 = (t7 << 16 >> 16);
              t9 = (t6 + t8 | 0);
              t10 = writes + (t9 >>> shift & 8191) | 0;
              if (tags[t10] !== (t9 & mask | 8)) break;
              views[t10].setInt8(t9 + deltas[t10] | 0, t5);
              left = t5; right = 0; kind = 0;
              cycles = 2; pc = (pc + 6 | 0); continue;
            }
            // move.l: PreDecrement, PreDecrement
            t0 = r[((op & 7) | 8)];
            t1 = (t0 - 4 | 0);
            t2 = r[((op & 7) | 8)];
            r[((op & 7) | 8)] = t1;
            t3 = reads + (t1 >>> shift & 8191) | 0;
            if (tags[t3] !== ((t1 + 3 | 0) & mask | 8)) { r[((op & 7) | 8)] = t2; break; }
            t4 = views[t3].getInt32(t1 + deltas[t3] | 0);
            t5 = r[((op >> 9 & 7) | 8)];
            t6 = (t5 - 4 | 0);
            t7 = r[((op >> 9 & 7) | 8)];
            r[((op >> 9 & 7) | 8)] = t6;
            t8 = writes + (t6 >>> shift & 8191) | 0;
            if (tags[t8] !== ((t6 + 3 | 0) & mask | 8)) { r[((op >> 9 & 7) | 8)] = t7; r[((op & 7) | 8)] = t2; break; }
            views[t8].setInt32(t6 + deltas[t8] | 0, t4);
            left = t4; right = 0; kind = 0;
            cycles = 2 + (50463488 >> (t1 << 3) & 3) + (33620480 >> (t6 << 3) & 3); pc = (pc + 2 | 0); continue;
          }
          // move.l: Register, Register
          t0 = r[(op & 15)];
          r[(op >> 9 & 7)] = t0;
          left = t0; right = 0; kind = 0;
          cycles = 1; pc = (pc + 2 | 0); continue;
        }
        if (number < 150) {
          if (number < 149) {
            // movea.l: Register
            t0 = r[(op & 15)];
            r[((op >> 9 & 7) | 8)] = t0;
            cycles = 1; pc = (pc + 2 | 0); continue;
          }
          // bcc.w
          if (((pc + 2 | 0) & mask) !== codePage) break;
          t0 = code.getUint16((pc + 2 | 0) + codeDelta | 0);
          t1 = (t0 << 16 >> 16);
          t2 = ((pc + 2 | 0) + t1 | 0);
          taken = holds((op >> 8 & 15), kind, left, right);
          if ((t2 & 1)) {
            if (taken) {
              break;
            }
          }
          cycles = (predictor?.branch(pc, t2, taken) ?? 1); pc = taken ? t2 : (pc + 4 | 0); continue;
        }
        if (number < 151) {
          // bcc.s
          t0 = ((pc + 2 | 0) + (op << 24 >> 24) | 0);
          taken = holds((op >> 8 & 15), kind, left, right);
          if ((t0 & 1)) {
            if (taken) {
              break;
            }
          }
          cycles = (predictor?.branch(pc, t0, taken) ?? 1); pc = taken ? t0 : (pc + 2 | 0); continue;
        }
        // any other
        break;
      }
      if (number < 162) {
        if (number < 156) {
          if (number < 154) {
            if (number < 153) {
              // move.l: PreDecrement, Register
              t0 = r[((op & 7) | 8)];
              t1 = (t0 - 4 | 0);
              t2 = r[((op & 7) | 8)];
              r[((op & 7) | 8)] = t1;
              t3 = reads + (t1 >>> shift & 8191) | 0;
              if (tags[t3] !== ((t1 + 3 | 0) & mask | 8)) { r[((op & 7) | 8)] = t2; break; }
              t4 = views[t3].getInt32(t1 + deltas[t3] | 0);
              r[(op >> 9 & 7)] = t4;
              left = t4; right = 0; kind = 0;
              cycles = 1 + (50463488 >> (t1 << 3) & 3); pc = (pc + 2 | 0); continue;
            }
            // move.l: Displacement, Register
            t0 = r[((op & 7) | 8)];
            if (((pc + 2 | 0) & mask) !== codePage) break;
            t1 = code.getUint16((pc + 2 | 0) + codeDelta | 0);
            t2 = (t1 << 16 >> 16);
            t3 = (t0 + t2 | 0);
            t4 = reads + (t3 >>> shift & 8191) | 0;
            if (tags[t4] !== ((t3 + 3 | 0) & mask | 8)) break;
            t5 = views[t4].getInt32(t3 + deltas[t4] | 0);
            r[(op >> 9 & 7)] = t5;
            left = t5; right = 0; kind = 0;
            cycles = 1 + (50463488 >> (t3 << 3) & 3); pc = (pc + 4 | 0); continue;
          }
          if (number < 155) {
            // movea.l: PreDecrement
            t0 = r[((op & 7) | 8)];
            t1 = (t0 - 4 | 0);
            t2 = r[((op & 7) | 8)];
            r[((op & 7) | 8)] = t1;
            t3 = reads + (t1 >>> shift & 8191) | 0;
            if (tags[t3] !== ((t1 + 3 | 0) & mask | 8)) { r[((op & 7) | 8)] = t2; break; }
            t4 = views[t3].getInt32(t1 + deltas[t3] | 0);
            r[((op >> 9 & 7) | 8)] = t4;
            cycles = 1 + (50463488 >> (t1 << 3) & 3); pc = (pc + 2 | 0); continue;
          }
          // movea.l: Displacement
          t0 = r[((op & 7) | 8)];
          if (((pc + 2 | 0) & mask) !== codePage) break;
          t1 = code.getUint16((pc + 2 | 0) + codeDelta | 0);
          t2 = (t1 << 16 >> 16);
          t3 = (t0 + t2 | 0);
          t4 = reads + (t3 >>> shift & 8191) | 0;
          if (tags[t4] !== ((t3 + 3 | 0) & mask | 8)) break;
          t5 = views[t4].getInt32(t3 + deltas[t4] | 0);
          r[((op >> 9 & 7) | 8)] = t5;
          cycles = 1 + (50463488 >> (t3 << 3) & 3); pc = (pc + 4 | 0); continue;
        }
        if (number < 158) {
          if (number < 157) {
            // move.l: Register, PreDecrement
            t0 = r[(op & 15)];
            t1 = r[((op >> 9 & 7) | 8)];
            t2 = (t1 - 4 | 0);
            t3 = r[((op >> 9 & 7) | 8)];
            r[((op >> 9 & 7) | 8)] = t2;
            t4 = writes + (t2 >>> shift & 8191) | 0;
            if (tags[t4] !== ((t2 + 3 | 0) & mask | 8)) { r[((op >> 9 & 7) | 8)] = t3; break; }
            views[t4].setInt32(t2 + deltas[t4] | 0, t0);
            left = t0; right = 0; kind = 0;
            cycles = 1 + (33620480 >> (t2 << 3) & 3); pc = (pc + 2 | 0); continue;
          }
          // move.l: Register, Displacement
          t0 = r[(op & 15)];
          t1 = r[((op >> 9 & 7) | 8)];
          if (((pc + 2 | 0) & mask) !== codePage) break;
          t2 = code.getUint16((pc + 2 | 0) + codeDelta | 0);
          t3 = (t2 << 16 >> 16);
          t4 = (t1 + t3 | 0);
          t5 = writes + (t4 >>> shift & 8191) | 0;
          if (tags[t5] !== ((t4 + 3 | 0) & mask | 8)) break;
          views[t5].setInt32(t4 + deltas[t5] | 0, t0);
          left = t0; right = 0; kind = 0;
          cycles = 1 + (33620480 >> (t4 << 3) & 3); pc = (pc + 4 | 0); continue;
        }
        if (number < 160) {
          if (number < 159) {
            // move.l: Displacement, PreDecrement
            t0 = r[((op & 7) | 8)];
            if (((pc + 2 | 0) & mask) !== codePage) break;
            t1 = code.getUint16((pc + 2 | 0) + codeDelta | 0);
            t2 = (t1 << 16 >> 16);
            t3 = (t0 + t2 | 0);
            t4 = reads + (t3 >>> shift & 8191) | 0;
            if (tags[t4] !== ((t3 + 3 | 0) & mask | 8)) break;
            t5 = views[t4].getInt32(t3 + deltas[t4] | 0);
            t6 = r[((op >> 9 & 7) | 8)];
            t7 = (t6 - 4 | 0);
            t8 = r[((op >> 9 & 7) | 8)];
            r[((op >> 9 & 7) | 8)] = t7;
            t9 = writes + (t7 >>> shift & 8191) | 0;
            if (tags[t9] !== ((t7 + 3 | 0) & mask | 8)) { r[((op >> 9 & 7) | 8)] = t8; break; }
            views[t9].setInt32(t7 + deltas[t9] | 0, t5);
            left = t5; right = 0; kind = 0;
            cycles = 2 + (50463488 >> (t3 << 3) & 3) + (33620480 >> (t7 << 3) & 3); pc = (pc + 4 | 0); continue;
          }
          // move.l: Displacement, Displacement
          t0 = r[((op & 7) | 8)];
          if (((pc + 2 | 0) & mask) !== codePage) break;
          t1 = code.getUint16((pc + 2 | 0) + codeDelta | 0);
          t2 = (t1 << 16 >> 16);
          t3 = (t0 + t2 | 0);
          t4 = reads + (t3 >>> shift & 8191) | 0;
          if (tags[t4] !== ((t3 + 3 | 0) & mask | 8)) break;
          t5 = views[t4].getInt32(t3 + deltas[t4] | 0);
          t6 = r[((op >> 9 & 7) | 8)];
          if (((pc + 4 | 0) & mask) !== codePage) break;
          t7 = code.getUint16((pc + 4 | 0) + codeDelta | 0);
          t8 = (t7 << 16 >> 16);
          t9 = (t6 + t8 | 0);
          t10 = writes + (t9 >>> shift & 8191) | 0;
          if (tags[t10] !== ((t9 + 3 | 0) & mask | 8)) break;
          views[t10].setInt32(t9 + deltas[t10] | 0, t5);
          left = t5; right = 0; kind = 0;
          cycles = 2 + (50463488 >> (t3 << 3) & 3) + (33620480 >> (t9 << 3) & 3); pc = (pc + 6 | 0); continue;
        }
        if (number < 161) {
          // bra.w
          if (((pc + 2 | 0) & mask) !== codePage) break;
          t0 = code.getUint16((pc + 2 | 0) + codeDelta | 0);
          t1 = (t0 << 16 >> 16);
          t2 = ((pc + 2 | 0) + t1 | 0);
          if ((t2 & 1)) {
            break;
          }
          cycles = 1; pc = t2; continue;
        }
        // bra.s
        t0 = ((pc + 2 | 0) + (op << 24 >> 24) | 0);
        if ((t0 & 1)) {
          break;
        }
        cycles = 1; pc = t0; continue;
      }
      if (number < 176) {
        if (number < 168) {
          if (number < 164) {
            if (number < 163) {
              // moveq
              t0 = (op << 24 >> 24);
              r[(op >> 9 & 7)] = t0;
              left = t0; right = 0; kind = 0;
              cycles = 1; pc = (pc + 2 | 0); continue;
            }
            // rts
            t0 = r[15];
            t1 = reads + (t0 >>> shift & 8191) | 0;
            if (tags[t1] !== ((t0 + 3 | 0) & mask | 8)) break;
            t2 = views[t1].getInt32(t0 + deltas[t1] | 0);
            if ((t2 & 1)) {
              break;
            }
            r[15] = (t0 + 4 | 0);
            cycles = (predictor?.return(t2) ?? 2) + (50463488 >> (t0 << 3) & 3); pc = t2; continue;
          }
          if (number < 166) {
            if (number < 165) {
              // ori.l
              if (((pc + 2 | 0) & mask) !== codePage) break;
              t0 = code.getUint16((pc + 2 | 0) + codeDelta | 0);
              if (((pc + 4 | 0) & mask) !== codePage) break;
              t1 = code.getUint16((pc + 4 | 0) + codeDelta | 0);
              t2 = ((t0 << 16) | t1);
              t3 = r[(op & 7)];
              t4 = (t3 | t2);
              r[(op & 7)] = t4;
              left = t4; right = 0; kind = 0;
              cycles = 1; pc = (pc + 6 | 0); continue;
            }
            // andi.l
            if (((pc + 2 | 0) & mask) !== codePage) break;
            t0 = code.getUint16((pc + 2 | 0) + codeDelta | 0);
            if (((pc + 4 | 0) & mask) !== codePage) break;
            t1 = code.getUint16((pc + 4 | 0) + codeDelta | 0);
            t2 = ((t0 << 16) | t1);
            t3 = r[(op & 7)];
            t4 = (t3 & t2);
            r[(op & 7)] = t4;
            left = t4; right = 0; kind = 0;
            cycles = 1; pc = (pc + 6 | 0); continue;
          }
          if (number < 167) {
            // subi.l
            if (((pc + 2 | 0) & mask) !== codePage) break;
            t0 = code.getUint16((pc + 2 | 0) + codeDelta | 0);
            if (((pc + 4 | 0) & mask) !== codePage) break;
            t1 = code.getUint16((pc + 4 | 0) + codeDelta | 0);
            t2 = ((t0 << 16) | t1);
            t3 = r[(op & 7)];
            t4 = (t3 - t2 | 0);
            r[(op & 7)] = t4;
            left = t3; right = t2; kind = 0;
            extendLeft = t3; extendRight = t2;
            cycles = 1; pc = (pc + 6 | 0); continue;
          }
          // addi.l
          if (((pc + 2 | 0) & mask) !== codePage) break;
          t0 = code.getUint16((pc + 2 | 0) + codeDelta | 0);
          if (((pc + 4 | 0) & mask) !== codePage) break;
          t1 = code.getUint16((pc + 4 | 0) + codeDelta | 0);
          t2 = ((t0 << 16) | t1);
          t3 = r[(op & 7)];
          t4 = (t3 + t2 | 0);
          r[(op & 7)] = t4;
          left = t4; right = t2; kind = 1;
          extendLeft = t4; extendRight = t2;
          cycles = 1; pc = (pc + 6 | 0); continue;
        }
        if (number < 172) {
          if (number < 170) {
            if (number < 169) {
              // btst by constant: Register
              if (((pc + 2 | 0) & mask) !== codePage) break;
              t0 = code.getUint16((pc + 2 | 0) + codeDelta | 0);
              t1 = (t0 & 31);
              t2 = r[(op & 15)];
              t3 = nzvc(kind, left, right);
              left = (t3 & 11 | (~t2 >> t1 & 1) << 2); right = 0; kind = 3;
              cycles = 1; pc = (pc + 4 | 0); continue;
            }
            // eori.l
            if (((pc + 2 | 0) & mask) !== codePage) break;
            t0 = code.getUint16((pc + 2 | 0) + codeDelta | 0);
            if (((pc + 4 | 0) & mask) !== codePage) break;
            t1 = code.getUint16((pc + 4 | 0) + codeDelta | 0);
            t2 = ((t0 << 16) | t1);
            t3 = r[(op & 7)];
            t4 = (t3 ^ t2);
            r[(op & 7)] = t4;
            left = t4; right = 0; kind = 0;
            cycles = 1; pc = (pc + 6 | 0); continue;
          }
          if (number < 171) {
            // cmpi.b
            t0 = r[(op & 7)];
            if (((pc + 2 | 0) & mask) !== codePage) break;
            t1 = code.getUint16((pc + 2 | 0) + codeDelta | 0);
            t2 = (t1 << 24 >> 24);
            left = (t0 << 24); right = (t2 << 24); kind = 0;
            cycles = 1; pc = (pc + 4 | 0); continue;
          }
          // cmpi.w
          t0 = r[(op & 7)];
          if (((pc + 2 | 0) & mask) !== codePage) break;
          t1 = code.getUint16((pc + 2 | 0) + codeDelta | 0);
          t2 = (t1 << 16 >> 16);
          left = (t0 << 16); right = (t2 << 16); kind = 0;
          cycles = 1; pc = (pc + 4 | 0); continue;
        }
        if (number < 174) {
          if (number < 173) {
            // cmpi.l
            t0 = r[(op & 7)];
            if (((pc + 2 | 0) & mask) !== codePage) break;
            t1 = code.getUint16((pc + 2 | 0) + codeDelta | 0);
            if (((pc + 4 | 0) & mask) !== codePage) break;
            t2 = code.getUint16((pc + 4 | 0) + codeDelta | 0);
            t3 = ((t1 << 16) | t2);
            left = t0; right = t3; kind = 0;
            cycles = 1; pc = (pc + 6 | 0); continue;
          }
          // move.b: Register, Register
          t0 = r[(op & 15)];
          t1 = (t0 << 24 >> 24);
          t2 = r[(op >> 9 & 7)];
          r[(op >> 9 & 7)] = ((t2 & -256) | (t1 & 255));
          left = t1; right = 0; kind = 0;
          cycles = 1; pc = (pc + 2 | 0); continue;
        }
        if (number < 175) {
          // move.l: Indirect, Register
          t0 = r[((op & 7) | 8)];
          t1 = reads + (t0 >>> shift & 8191) | 0;
          if (tags[t1] !== ((t0 + 3 | 0) & mask | 8)) break;
          t2 = views[t1].getInt32(t0 + deltas[t1] | 0);
          r[(op >> 9 & 7)] = t2;
          left = t2; right = 0; kind = 0;
          cycles = 1 + (50463488 >> (t0 << 3) & 3); pc = (pc + 2 | 0); continue;
        }
        // move.l: PostIncrement, Register
        t0 = r[((op & 7) | 8)];
        t1 = r[((op & 7) | 8)];
        r[((op & 7) | 8)] = (t0 + 4 | 0);
        t2 = reads + (t0 >>> shift & 8191) | 0;
        if (tags[t2] !== ((t0 + 3 | 0) & mask | 8)) { r[((op & 7) | 8)] = t1; break; }
        t3 = views[t2].getInt32(t0 + deltas[t2] | 0);
        r[(op >> 9 & 7)] = t3;
        left = t3; right = 0; kind = 0;
        cycles = 1 + (50463488 >> (t0 << 3) & 3); pc = (pc + 2 | 0); continue;
      }
      if (number < 184) {
        if (number < 180) {
          if (number < 178) {
            if (number < 177) {
              // move.l: Indexed, Register
              t0 = r[((op & 7) | 8)];
              if (((pc + 2 | 0) & mask) !== codePage) break;
              t1 = code.getUint16((pc + 2 | 0) + codeDelta | 0);
              if (((t1 >> 8 & 1) ? 1 : ((t1 >> 11 & 1) ? 0 : 1))) {
                break;
              }
              t2 = r[(t1 >> 12 & 15)];
              t3 = ((t0 + (t1 << 24 >> 24) | 0) + (t2 << (t1 >> 9 & 3)) | 0);
              t4 = reads + (t3 >>> shift & 8191) | 0;
              if (tags[t4] !== ((t3 + 3 | 0) & mask | 8)) break;
              t5 = views[t4].getInt32(t3 + deltas[t4] | 0);
              r[(op >> 9 & 7)] = t5;
              left = t5; right = 0; kind = 0;
              cycles = 2 + (50463488 >> (t3 << 3) & 3); pc = (pc + 4 | 0); continue;
            }
            // move.l: Immediate, Register
            if (((pc + 2 | 0) & mask) !== codePage) break;
            t0 = code.getUint16((pc + 2 | 0) + codeDelta | 0);
            if (((pc + 4 | 0) & mask) !== codePage) break;
            t1 = code.getUint16((pc + 4 | 0) + codeDelta | 0);
            t2 = ((t0 << 16) | t1);
            r[(op >> 9 & 7)] = t2;
            left = t2; right = 0; kind = 0;
            cycles = 1; pc = (pc + 6 | 0); continue;
          }
          if (number < 179) {
            // movea.l: Indirect
            t0 = r[((op & 7) | 8)];
            t1 = reads + (t0 >>> shift & 8191) | 0;
            if (tags[t1] !== ((t0 + 3 | 0) & mask | 8)) break;
            t2 = views[t1].getInt32(t0 + deltas[t1] | 0);
            r[((op >> 9 & 7) | 8)] = t2;
            cycles = 1 + (50463488 >> (t0 << 3) & 3); pc = (pc + 2 | 0); continue;
          }
          // movea.l: PostIncrement
          t0 = r[((op & 7) | 8)];
          t1 = r[((op & 7) | 8)];
          r[((op & 7) | 8)] = (t0 + 4 | 0);
          t2 = reads + (t0 >>> shift & 8191) | 0;
          if (tags[t2] !== ((t0 + 3 | 0) & mask | 8)) { r[((op & 7) | 8)] = t1; break; }
          t3 = views[t2].getInt32(t0 + deltas[t2] | 0);
          r[((op >> 9 & 7) | 8)] = t3;
          cycles = 1 + (50463488 >> (t0 << 3) & 3); pc = (pc + 2 | 0); continue;
        }
        if (number < 182) {
          if (number < 181) {
            // movea.l: Indexed
            t0 = r[((op & 7) | 8)];
            if (((pc + 2 | 0) & mask) !== codePage) break;
            t1 = code.getUint16((pc + 2 | 0) + codeDelta | 0);
            if (((t1 >> 8 & 1) ? 1 : ((t1 >> 11 & 1) ? 0 : 1))) {
              break;
            }
            t2 = r[(t1 >> 12 & 15)];
            t3 = ((t0 + (t1 << 24 >> 24) | 0) + (t2 << (t1 >> 9 & 3)) | 0);
            t4 = reads + (t3 >>> shift & 8191) | 0;
            if (tags[t4] !== ((t3 + 3 | 0) & mask | 8)) break;
            t5 = views[t4].getInt32(t3 + deltas[t4] | 0);
            r[((op >> 9 & 7) | 8)] = t5;
            cycles = 2 + (50463488 >> (t3 << 3) & 3); pc = (pc + 4 | 0); continue;
          }
          // movea.l: Immediate
          if (((pc + 2 | 0) & mask) !== codePage) break;
          t0 = code.getUint16((pc + 2 | 0) + codeDelta | 0);
          if (((pc + 4 | 0) & mask) !== codePage) break;
          t1 = code.getUint16((pc + 4 | 0) + codeDelta | 0);
          t2 = ((t0 << 16) | t1);
          r[((op >> 9 & 7) | 8)] = t2;
          cycles = 1; pc = (pc + 6 | 0); continue;
        }
        if (number < 183) {
          // move.l: Register, Indirect
          t0 = r[(op & 15)];
          t1 = r[((op >> 9 & 7) | 8)];
          t2 = writes + (t1 >>> shift & 8191) | 0;
          if (tags[t2] !== ((t1 + 3 | 0) & mask | 8)) break;
          views[t2].setInt32(t1 + deltas[t2] | 0, t0);
          left = t0; right = 0; kind = 0;
          cycles = 1 + (33620480 >> (t1 << 3) & 3); pc = (pc + 2 | 0); continue;
        }
        // move.l: Register, PostIncrement
        t0 = r[(op & 15)];
        t1 = r[((op >> 9 & 7) | 8)];
        t2 = r[((op >> 9 & 7) | 8)];
        r[((op >> 9 & 7) | 8)] = (t1 + 4 | 0);
        t3 = writes + (t1 >>> shift & 8191) | 0;
        if (tags[t3] !== ((t1 + 3 | 0) & mask | 8)) { r[((op >> 9 & 7) | 8)] = t2; break; }
        views[t3].setInt32(t1 + deltas[t3] | 0, t0);
        left = t0; right = 0; kind = 0;
        cycles = 1 + (33620480 >> (t1 << 3) & 3); pc = (pc + 2 | 0); continue;
      }
      if (number < 188) {
        if (number < 186) {
          if (number < 185) {
            // move.l: Register, Indexed
            t0 = r[(op & 15)];
            t1 = r[((op >> 9 & 7) | 8)];
            if (((pc + 2 | 0) & mask) !== codePage) break;
            t2 = code.getUint16((pc + 2 | 0) + codeDelta | 0);
            if (((t2 >> 8 & 1) ? 1 : ((t2 >> 11 & 1) ? 0 : 1))) {
              break;
            }
            t3 = r[(t2 >> 12 & 15)];
            t4 = ((t1 + (t2 << 24 >> 24) | 0) + (t3 << (t2 >> 9 & 3)) | 0);
            t5 = writes + (t4 >>> shift & 8191) | 0;
            if (tags[t5] !== ((t4 + 3 | 0) & mask | 8)) break;
            views[t5].setInt32(t4 + deltas[t5] | 0, t0);
            left = t0; right = 0; kind = 0;
            cycles = 2 + (33620480 >> (t4 << 3) & 3); pc = (pc + 4 | 0); continue;
          }
          // move.l: Register, AbsoluteLong
          t0 = r[(op & 15)];
          if (((pc + 2 | 0) & mask) !== codePage) break;
          t1 = code.getUint16((pc + 2 | 0) + codeDelta | 0);
          if (((pc + 4 | 0) & mask) !== codePage) break;
          t2 = code.getUint16((pc + 4 | 0) + codeDelta | 0);
          t3 = ((t1 << 16) | t2);
          t4 = writes + (t3 >>> shift & 8191) | 0;
          if (tags[t4] !== ((t3 + 3 | 0) & mask | 8)) break;
          views[t4].setInt32(t3 + deltas[t4] | 0, t0);
          left = t0; right = 0; kind = 0;
          cycles = 1 + (33620480 >> (t3 << 3) & 3); pc = (pc + 6 | 0); continue;
        }
        if (number < 187) {
          // move.w: Register, Register
          t0 = r[(op & 15)];
          t1 = (t0 << 16 >> 16);
          t2 = r[(op >> 9 & 7)];
          r[(op >> 9 & 7)] = ((t2 & -65536) | (t1 & 65535));
          left = t1; right = 0; kind = 0;
          cycles = 1; pc = (pc + 2 | 0); continue;
        }
        // movea.w: Register
        t0 = r[(op & 15)];
        t1 = (t0 << 16 >> 16);
        r[((op >> 9 & 7) | 8)] = t1;
        cycles = 1; pc = (pc + 2 | 0); continue;
      }
      if (number < 190) {
        if (number < 189) {
          // lea: Displacement
          t0 = r[((op & 7) | 8)];
          if (((pc + 2 | 0) & mask) !== codePage) break;
          t1 = code.getUint16((pc + 2 | 0) + codeDelta | 0);
          t2 = (t1 << 16 >> 16);
          t3 = (t0 + t2 | 0);
          r[((op >> 9 & 7) | 8)] = t3;
          cycles = 1; pc = (pc + 4 | 0); continue;
        }
        // clr.b: Register
        left = 0; right = 0; kind = 0;
        t0 = r[(op & 15)];
        r[(op & 15)] = (t0 & -256);
        cycles = 1; pc = (pc + 2 | 0); continue;
      }
      if (number < 191) {
        // clr.w: Register
        left = 0; right = 0; kind = 0;
        t0 = r[(op & 15)];
        r[(op & 15)] = (t0 & -65536);
        cycles = 1; pc = (pc + 2 | 0); continue;
      }
      // clr.l: Register
      left = 0; right = 0; kind = 0;
      r[(op & 15)] = 0;
      cycles = 1; pc = (pc + 2 | 0); continue;
    }
    r[16] = pc; r[17] = kind; r[18] = left; r[19] = right; r[20] = extendLeft; r[21] = extendRight; r[23] = budget; r[24] = retired;
    if (budget <= 0 || !context.step()) return;
  }
};
