// Which code waits until it is first used. V8 scans every byte of a module before it runs any, so importing the
// package takes as long as its eager code is large.
//
// A module can be in a part if it declares no public name, registers nothing, does without `import.meta`,
// and is not used while the package is imported. The build and test/release/parts.test.ts check that.

/** For each part, patterns of paths under lib/, without their endings. */
const PATTERNS = {
  running: [
    'column/(blocks|build|densify|infer|name-index|sparse-rows|table)',
    'expr/(literal|relation)',
    'frame/from',
    'native/(abort|addon|call|cpu-quota|memory|run|waiting)',
    'ml/stage/(bad-rows|convert|plan|row|site)',
    'ml/(evaluation/columns|linear/(fit|one-row|scoring)|prediction/(examples|row-scores))',
  ],
  expressions: [
    'expr/(builtins|syntax)/.*',
    'expr/aggregate/(basic|statistics)',
    'expr/window/(evaluate|frames|functions|layout)',
    'expr/(cast|coerce|evaluate|keys|map-rows|naming|order|registry|resolve|rounding|time-pattern|user-call)',
    'frame/(explode|filter|select|sort)',
  ],
  verbs: [
    'frame/(aggregate|deal|grouped-data|join|match|missing|pivot|sample|set-operations|show|statistics)',
  ],
  sql: ['sql/(?!sql[.]|index[.]).*'],
  regex: ['expr/regex/.*'],
  files: [
    'io/input/(bytes|input|partitions|paths)',
    'io/json/(cells|parse)',
    'io/output/(batches|destination|partitioned)',
    'io/storage/(address|folder|locate|storage)',
    'io/merge',
    'column/(concat|ddl)',
  ],
  saving: [
    'ml/persistence/(read-records|write-records|writer)',
    'ml/tree/(node-records|saved-nodes)',
    'ml/tuning/saved-search',
    'mllib/tree/records',
  ],
  trees: [
    'ml/tree/(binning|debug-string|ensemble|evaluation|extra-outputs|importances|one-row|scoring|shap|training)',
  ],
  serving: [
    'ml/stage/(explain|lineage|row-program|scorer|scoring-plan|stream)',
    'ml/prediction/contributions',
  ],
  search: ['ml/tuning/(results|reuse|search|splits)'],
  imported: ['ml/imported/(booster|layout|named-inputs|readings|rounding|saved-form)'],
  formulas: ['ml/feature/formula/(encoders|parse|resolve|terms)'],
  dates: ['expr/(calendar|time-text)'],
  features: ['ml/feature/(hashed-terms|rescale|slice|slot-categories|slot-statistics|spark-names|words)'],
  statistics: [
    'ml/classification/bayes-scores',
    'ml/evaluation/(confusion|curves|regression-metrics)',
    'ml/linalg/centres',
    'ml/stat/(distributions|slot-pairs)',
  ],
  languages: ['ml/feature/stop-words'],
  own: ['ml/own/(columns|recipe|state)'],
};

const RULES = Object.entries(PATTERNS).map(([name, patterns]) => ({
  name,
  rule: new RegExp(`/lib/(${patterns.join('|')})\\.ts$`),
}));

export const PARTS = Object.keys(PATTERNS);

/** @type {(path: string) => string | undefined} */
export const partOf = (path) => RULES.find(({ rule }) => rule.test(path.replaceAll('\\', '/')))?.name;
