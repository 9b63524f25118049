import type { Workload } from '../workload.js';
import { auc } from './auc.js';
import { csv, largeCsv } from './csv.js';
import { FEATURE_WORKLOADS } from './features.js';
import { FRAME_WORKLOADS } from './frames.js';
import { IMPORTING } from './importing.js';
import { LINEAR_WORKLOADS } from './linear.js';
import { MODEL_WORKLOADS } from './models.js';
import { oneRow } from './one-row.js';
import { REMOTE_WORKLOADS } from './remote.js';
import { TAXI } from './taxi.js';
import { text } from './text.js';
import { TREE_SCORING } from './tree-scoring.js';
import { TREE_WORKLOADS } from './trees.js';
import { STREAMING } from './streaming.js';

export const WORKLOADS: readonly Workload[] = [
  ...LINEAR_WORKLOADS,
  ...TREE_WORKLOADS,
  ...TREE_SCORING,
  auc,
  csv,
  largeCsv,
  text,
  ...MODEL_WORKLOADS,
  ...FEATURE_WORKLOADS,
  ...TAXI,
  ...FRAME_WORKLOADS,
  ...oneRow,
  ...STREAMING,
  ...REMOTE_WORKLOADS,
  ...IMPORTING,
];
