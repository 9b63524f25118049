import type { Schema } from '../../column/types.js';
import { ENGINE, type Dataset, type Engine } from '../../frame/engine.js';
import { RUN_OPTION_RULES } from '../../native/progress.js';
import { checked, rule } from '../../options.js';
import { OVERRIDES } from '../params/addressing.js';
import type { ParamTable } from '../params/param.js';
import type { AnyTable } from '../params/params.js';
import { Saveable } from '../persistence/saveable.js';
import { checkSignatures, type OwnedSignature } from './signature.js';

export type AnyStage = Stage<AnyTable>;

/** What a Pipeline is made of: an Estimator or a Transformer. */
export abstract class Stage<T extends ParamTable> extends Saveable<T> {
  /** Everything that the stage reads and adds, in order, with any stages inside it unfolded. @internal */
  abstract unfold(): OwnedSignature[];

  /** The schema that the stage would produce. It throws if a column is missing, mistyped or in the way. */
  transformSchema(schema: Schema): Schema {
    return checkSignatures(this.unfold(), [...schema]);
  }
}

/** For the options of `fit` and `transform`. */
export const CALL_OPTION_RULES = { ...RUN_OPTION_RULES, params: OVERRIDES };

const DATASET = rule<Dataset>(
  'a DataFrame',
  (value) => typeof value === 'object' && value !== null && ENGINE in value,
);

export function engineOf<Frame>(caller: string, data: Dataset<Frame>): Engine<Frame> {
  checked(caller, 'the data', data, DATASET);
  return data[ENGINE];
}
