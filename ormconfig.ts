// The DataSource of TypeORM's CLI: `npm run typeorm -- migration:show`. It finds the database as `serve` does.
import { loadEnvFile } from './src/cli/input/env-file.js';
import { locateDatabase } from './src/settings/load-settings.js';
import { dialectFor } from './src/store/database/open-database.js';

await loadEnvFile(undefined, process.env);

export default dialectFor(locateDatabase(process.env)).dataSource;
