import type { PredictionTables } from '../branch-predictor.js';
import {
  BRANCH_CACHE_ENTRIES,
  Cycles,
  RETURN_STACK_DEPTH,
  Scalar,
  TABLE_ENTRIES,
  WEAKLY_TAKEN,
} from '../cache/prediction.js';
import type { FunctionSource, Linker } from './wasm/linker.js';

const [TOP, DEPTH, FOLDED_INTO, BRANCH_CACHE_ON] = [
  Scalar.TOP,
  Scalar.DEPTH,
  Scalar.FOLDED_INTO,
  Scalar.BRANCH_CACHE_ON,
].map((place) => `scalars[${place}]`);

const counted = (counter: string): string => `${counter}+(taken&&${counter}<3)-(!taken&&${counter}>0)`;

/** The methods of `Prediction`. Calling those would take longer than all the rest of a typical block. */
const FUNCTIONS: FunctionSource[] = [
  {
    name: 'predictBranch',
    parameters: ['pc', 'target', 'taken'],
    body: `{
      slot=pc>>1&${TABLE_ENTRIES - 1};
      entry=slot&${BRANCH_CACHE_ENTRIES - 1};
      cached=${BRANCH_CACHE_ON}&&branches[entry]===(pc|1);
      old=counters[slot];
      counter=cached?branchCounters[entry]:old;
      counters[slot]=${counted('old')};
      isKept=cached||taken&&${BRANCH_CACHE_ON};
      branches[entry]=isKept?pc|1:branches[entry];
      branchCounters[entry]=isKept?${counted('counter')}:branchCounters[entry];
      folded=cached&&taken&&counter>=${WEAKLY_TAKEN}&&target!==pc&&${FOLDED_INTO}!==(pc|1);
      ${FOLDED_INTO}=folded?target|1:0;
      return folded?${Cycles.Folded}:counter<${WEAKLY_TAKEN}===!taken?${Cycles.Predicted}:${Cycles.Mispredicted};
    }`,
  },
  {
    name: 'predictCall',
    parameters: ['returnAddress'],
    body: `{
      ${TOP}=(${TOP}+1)%${RETURN_STACK_DEPTH};
      returns[${TOP}]=returnAddress;
      ${DEPTH}=${DEPTH}+(${DEPTH}<${RETURN_STACK_DEPTH});
      return 0;
    }`,
  },
  {
    name: 'predictReturn',
    parameters: ['target'],
    body: `{
      if(${DEPTH}===0)return ${Cycles.UnpredictedReturn};
      predicted=returns[${TOP}];
      ${TOP}=(${TOP}+${RETURN_STACK_DEPTH - 1})%${RETURN_STACK_DEPTH};
      ${DEPTH}=${DEPTH}-1;
      return predicted===target?${Cycles.Return}:${Cycles.WrongReturn};
    }`,
  },
];

/** Lets translated code call `predictBranch`, `predictCall` and `predictReturn`. */
export function definePrediction(linker: Linker, { table, ...others }: PredictionTables): void {
  linker.define({ counters: table, ...others });
  for (const source of FUNCTIONS) linker.defineFunction(source);
}
