import { Dictionary } from '../../column/dictionary.js';
import type { PackedStrings } from '../../native/column.js';
import type { Task } from '../../native/task.js';
import { dropTerms, lowerStrings } from '../../native/text.js';
import { checked, is, rule } from '../../options.js';
import { param, type Accessors, type Values } from '../params/param.js';
import { define } from '../persistence/registry.js';
import type { Step } from '../stage/step.js';
import { Transformer } from '../stage/transformer.js';
import { columnPairParams, columnPairs } from './column-pairs.js';
import { ENGLISH } from './english-stop-words.js';
import { STOP_WORDS } from './stop-words.js';
import { rewordingStep, WordIndex } from './words.js';

type Language = keyof typeof STOP_WORDS;

const LOCALE = rule<string>(
  'a Java locale, such as "en_US" or "tr"',
  (value) => typeof value === 'string' && /^(?:[a-z]{2,3}(?:_[\w#-]*)?)?$/.test(value),
);

const wordsOf = (list: string): string[] => list.trim().split(/\s+/);

const params = {
  ...columnPairParams,
  stopWords: param.strings('The words to drop.', Object.freeze(wordsOf(ENGLISH))),
  caseSensitive: param.boolean('Whether letter case must match.', false),
  locale: param.of(LOCALE)('Whose rules of letter case hold. Only "tr", "az" and "lt" differ.', 'en_US'),
};
type Params = typeof params;

export interface StopWordsRemover extends Accessors<Params> {}

/** Drops the listed words from arrays of words. A null word stays. */
export class StopWordsRemover extends Transformer<Params> {
  static {
    define(this, { className: 'org.apache.spark.ml.feature.StopWordsRemover', params });
  }

  /** Spark's list for a language. */
  static loadDefaultStopWords(language: Language): string[] {
    const known = is.oneOf(...(Object.keys(STOP_WORDS) as Language[]));
    return wordsOf(
      STOP_WORDS[checked('StopWordsRemover.loadDefaultStopWords', 'the language', language, known)],
    );
  }

  protected steps(): Step[] {
    const values = this.extractParamMap();
    let index: WordIndex | undefined;
    return columnPairs(this).map((pair) =>
      rewordingStep(pair, function* (given) {
        index ??= new WordIndex(yield* comparable(Dictionary.of(values.stopWords, false), values));
        const marks = (yield* index.find(yield* comparable(given.words, values))).subarray(0, -1);
        return { ...(yield* dropTerms({ ...given, marks })), words: given.words };
      }),
    );
  }
}

/** Spark takes the whole of `locale` for a language, so "tr_TR" is not Turkish to it. */
function* comparable(words: Dictionary, { caseSensitive, locale }: Values<Params>): Task<PackedStrings> {
  if (caseSensitive) return words;
  if (!['tr', 'az', 'lt'].includes(locale)) return yield* lowerStrings({ strings: words });
  const lowered = words.toArray().map((word) => word.toLocaleLowerCase(locale));
  return Dictionary.of(lowered, false);
}
