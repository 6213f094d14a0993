import { controlRegisterNumbered } from '../control-registers.js';
import { EA, EXACT, SIZES, X_EA, X_Y, Y } from '../isa/instruction.js';
import { destinationField } from '../isa/modes.js';
import { type Reader, registerList, registerName, type Syntax } from './reader.js';

const CONDITIONS = ['t', 'f', 'hi', 'ls', 'cc', 'cs', 'ne', 'eq', 'vc', 'vs', 'pl', 'mi', 'ge', 'lt', 'gt', 'le'];
const BIT_OPERATIONS = ['btst', 'bchg', 'bclr', 'bset'];
const CACHES = ['nc', 'dc', 'ic', 'bc'];

const quick = (r: Reader): string => `#${r.field(9, 3) || 8}`;

/** The forms of several instructions that share a mask and operands. */
function family(mask: number, matches: Record<string, number>, operands: (r: Reader) => string[]): Syntax[] {
  return Object.entries(matches).map(([mnemonic, match]) => [match, mask, (r) => [mnemonic, ...operands(r)]]);
}

function move(suffix: string, bytes: number): (r: Reader) => string[] {
  return (r) => [
    `${r.field(6, 3) === 1 ? 'movea' : 'move'}.${suffix}`,
    r.operand(bytes),
    r.operand(bytes, destinationField(r.opword)),
  ];
}

function branch(r: Reader): string[] {
  const name = ['bra', 'bsr'][r.field(8, 4)] ?? `b${CONDITIONS[r.field(8, 4)]}`;
  const displacement = (r.opword << 24) >> 24;
  if (displacement === 0) return [`${name}.w`, r.relative(2)];
  return displacement === -1 ? [`${name}.l`, r.relative(4)] : [`${name}.s`, r.location(r.here + displacement)];
}

function multiplyOrDivide(r: Reader): string[] {
  const word = r.word();
  const sign = word & 0x800 ? 's' : 'u';
  const [dx, dw] = [registerName((word >> 12) & 7), registerName(word & 7)];
  if (r.field(6, 1) === 0) return [`mul${sign}.l`, r.operand(), dx];
  return dx === dw ? [`div${sign}.l`, r.operand(), dx] : [`rem${sign}.l`, r.operand(), `${dw}:${dx}`];
}

function moveMultiple(r: Reader): string[] {
  const operands = [registerList(r.word(), registerName), r.operand()];
  return ['movem.l', ...(r.field(10, 1) ? operands.reverse() : operands)];
}

function moveToControl(r: Reader): string[] {
  const word = r.word();
  const name = controlRegisterNumbered(word & 0xfff)?.toLowerCase();
  return ['movec', registerName(word >> 12), name ?? `0x${(word & 0xfff).toString(16)}`];
}

function writeDebug(r: Reader): string[] {
  if (r.word() !== 3) r.valid = false;
  return ['wdebug.l', r.operand()];
}

/** The first entry that fits a legal opword writes it, so the narrower masks come first. */
export const integerSyntax: Syntax[] = [
  ...family(EXACT, { halt: 0x4ac8, pulse: 0x4acc, illegal: 0x4afc, nop: 0x4e71 }, () => []),
  ...family(EXACT, { rte: 0x4e73, rts: 0x4e75, tpf: 0x51fc }, () => []),
  ...family(EXACT, { stop: 0x4e72, 'tpf.w': 0x51fa }, (r) => [r.immediate(2)]),
  [0x51fb, EXACT, (r) => ['tpf.l', r.immediate(4)]],
  [0x4e7b, EXACT, moveToControl],

  ...family(Y, { 'negx.l': 0x4080, 'neg.l': 0x4480, 'not.l': 0x4680, swap: 0x4840 }, (r) => [r.dy]),
  ...family(Y, { 'ext.w': 0x4880, 'ext.l': 0x48c0, 'extb.l': 0x49c0, 'sats.l': 0x4c80 }, (r) => [r.dy]),
  ...family(Y, { 'ori.l': 0x0080, 'andi.l': 0x0280, 'eori.l': 0x0a80 }, (r) => [r.immediate(4), r.dy]),
  ...family(Y, { 'subi.l': 0x0480, 'addi.l': 0x0680 }, (r) => [r.immediate(4), r.dy]),
  [0x40c0, Y, (r) => ['move.w', 'sr', r.dy]],
  [0x42c0, Y, (r) => ['move.w', 'ccr', r.dy]],
  [0x4e50, Y, (r) => ['link.w', r.ay, `#${r.signed(2)}`]],
  [0x4e58, Y, (r) => ['unlk', r.ay]],
  [0x4e60, Y, (r) => ['move.l', r.ay, 'usp']],
  [0x4e68, Y, (r) => ['move.l', 'usp', r.ay]],
  [0xf428, Y, (r) => ['intouch', `(${r.ay})`]],
  [0xf428, 0xff38, (r) => ['cpushl', CACHES[r.field(6, 2)], `(${r.ay})`]],
  [0x4e40, 0xfff0, (r) => ['trap', `#${r.field(0, 4)}`]],
  [0x50c0, 0xf0f8, (r) => [`s${CONDITIONS[r.field(8, 4)]}`, r.dy]],
  ...family(X_Y, { 'subx.l': 0x9180, 'addx.l': 0xd180 }, (r) => [r.dy, r.dx]),

  ...SIZES.flatMap(({ size, suffix, bits }): Syntax[] => [
    [0x0c00 | bits, Y, (r) => [`cmpi.${suffix}`, r.immediate(size), r.dy]],
    [0x4200 | bits, EA, (r) => [`clr.${suffix}`, r.operand(size)]],
    [0x4a00 | bits, EA, (r) => [`tst.${suffix}`, r.operand(size)]],
    [0xfb00 | bits, EA, (r) => [`wddata.${suffix}`, r.operand(size)]],
    [0xb000 | bits, X_EA, (r) => [`cmp.${suffix}`, r.operand(size), r.dx]],
  ]),
  ...family(EA, { pea: 0x4840, 'tas.b': 0x4ac0, jsr: 0x4e80, jmp: 0x4ec0 }, (r) => [r.operand()]),
  [0x44c0, EA, (r) => ['move.w', r.operand(2), 'ccr']],
  [0x46c0, EA, (r) => ['move.w', r.operand(2), 'sr']],
  [0xfbc0, EA, writeDebug],
  [0x48c0, 0xfbc0, moveMultiple],
  [0x4c00, 0xff80, multiplyOrDivide],
  [0x0800, 0xff00, (r) => [BIT_OPERATIONS[r.field(6, 2)], `#${r.word() & 0xff}`, r.operand(1)]],
  [0x0100, 0xf100, (r) => [BIT_OPERATIONS[r.field(6, 2)], r.dx, r.operand(1)]],

  ...family(X_EA, { 'mvs.b': 0x7100, 'mvz.b': 0x7180 }, (r) => [r.operand(1), r.dx]),
  ...family(X_EA, { 'mvs.w': 0x7140, 'mvz.w': 0x71c0 }, (r) => [r.operand(2), r.dx]),
  ...family(X_EA, { 'divu.w': 0x80c0, 'divs.w': 0x81c0 }, (r) => [r.operand(2), r.dx]),
  ...family(X_EA, { 'mulu.w': 0xc0c0, 'muls.w': 0xc1c0 }, (r) => [r.operand(2), r.dx]),
  ...family(X_EA, { 'or.l': 0x8080, 'sub.l': 0x9080, 'and.l': 0xc080, 'add.l': 0xd080 }, (r) => [r.operand(), r.dx]),
  ...family(X_EA, { 'or.l': 0x8180, 'sub.l': 0x9180, 'and.l': 0xc180, 'add.l': 0xd180 }, (r) => [r.dx, r.operand()]),
  ...family(X_EA, { lea: 0x41c0, 'suba.l': 0x91c0, 'cmpa.l': 0xb1c0, 'adda.l': 0xd1c0 }, (r) => [r.operand(), r.ax]),
  ...family(X_EA, { 'addq.l': 0x5080, 'subq.l': 0x5180 }, (r) => [quick(r), r.operand()]),
  [0xb0c0, X_EA, (r) => ['cmpa.w', r.operand(2), r.ax]],
  [0xb180, X_EA, (r) => ['eor.l', r.dx, r.operand()]],
  [0xa140, X_EA, (r) => ['mov3q.l', `#${r.field(9, 3) || -1}`, r.operand()]],
  ...family(0xf1d8, { 'asr.l': 0xe080, 'lsr.l': 0xe088, 'asl.l': 0xe180, 'lsl.l': 0xe188 }, (r) => [
    r.field(5, 1) ? r.dx : quick(r),
    r.dy,
  ]),

  [0x7000, 0xf100, (r) => ['moveq', `#${(r.opword << 24) >> 24}`, r.dx]],
  [0x1000, 0xf000, move('b', 1)],
  [0x2000, 0xf000, move('l', 4)],
  [0x3000, 0xf000, move('w', 2)],
  [0x6000, 0xf000, branch],
];
