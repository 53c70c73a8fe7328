// The DataSource of TypeORM's CLI: `npm run typeorm -- migration:show`. It reads the gateway's settings.
import { join } from 'node:path';
import { dialectFor } from './src/store/database/open-database.js';

const { HOOKWELL_DATABASE_URL: url, HOOKWELL_DATA_DIR: dataDir } = process.env;

export default dialectFor(url ? { url } : { file: join(dataDir || '.hookwell', 'hookwell.sqlite') })
  .dataSource;
