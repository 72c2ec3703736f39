import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { APP_PORT, type App, html, json } from '../app.js';

const WORK = `
import time
from pyspark.sql import SparkSession
spark = SparkSession.builder.master('local[1]').appName('Harbour').config('spark.ui.port', ${APP_PORT}).getOrCreate()
spark.range(1000).cache().selectExpr('id % 7 as pier').groupBy('pier').count().collect()
spark.sparkContext.parallelize(range(10)).sum()
open('done', 'w').close()
time.sleep(86400)
`;

export default {
  about: "Spark 4.1's web UI, for a data engine; pages made by the server, with jQuery and DataTables",
  packages: ['pyspark=4.1.2', 'openjdk=17'],
  async start({ data, serve }) {
    await serve(['python', '-c', WORK], '/jobs/', { SPARK_LOCAL_IP: '127.0.0.1' });
    while (!existsSync(join(data, 'done'))) await sleep(500);
  },
  pages: [
    '/jobs/',
    '/jobs/job/?id=0',
    '/stages/',
    '/stages/stage/?id=0&attempt=0',
    '/stages/stage/?id=1&attempt=0',
    '/stages/stage/?id=2&attempt=0',
    '/storage/',
    '/environment/',
    '/executors/',
    '/SQL/',
    '/SQL/execution/?id=0',
  ],
  faults: [
    { url: /\/stages\/0\/0\/taskTable/, answer: json(500, { message: 'The store is closed' }) },
    { url: /\/stages\/1\/0$/, answer: 'silence' },
    { url: /stagespage-template/, page: /id=2/, answer: html(404, 'Not Found') },
    { url: /\/allexecutors/, page: /\/executors\//, answer: html(503, '<h1>Service Unavailable</h1>') },
    { url: /dagre-d3/, page: /\/SQL\/execution/, answer: html(200, '<!doctype html><title>Sign in</title>') },
    { url: /\/allmiscellaneousprocess/, answer: 'reset' },
  ],
  broken: {
    '/stages/stage/?id=0&attempt=0': 'The table of tasks has no rows',
    '/stages/stage/?id=1&attempt=0': '"Loading Stage Page..." for ever',
    '/stages/stage/?id=2&attempt=0': 'No metrics and no tasks',
    '/executors/': 'The heading alone',
    '/SQL/execution/?id=0': 'A gap where the plan was',
  },
} satisfies App;
