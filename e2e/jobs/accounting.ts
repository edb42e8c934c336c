import { type Site, waitFor } from '../cluster/site.ts';

export const ACCOUNTING_PROGRAMS = ['mariadbd', 'mariadb-install-db', 'slurmdbd', 'sacctmgr'];

export const ACCOUNTING_CONF = [
  'AccountingStorageType=accounting_storage/slurmdbd',
  'AccountingStorageHost=login1',
  'AccountingStorageEnforce=associations,limits,qos',
];

/**
 * Real slurmdbd on MariaDB. `astro` may charge `physics` (the default; QOS normal and short) and `tiny` (two hours a
 * job, and one CPU). `chemistry` belongs to `other`.
 */
export async function startAccounting(site: Site): Promise<void> {
  const database =
    '--no-defaults --datadir=/run/mariadb --user=root --innodb-log-file-size=8M --innodb-flush-method=nosync';
  await site.run(`mariadb-install-db ${database} --skip-test-db --force
mariadbd ${database} --skip-grant-tables --socket=/run/mariadb/socket --pid-file=/run/mariadb/pid --bind-address=127.0.0.1 </dev/null >/run/mariadb.log 2>&1 &
cat >/etc/slurm/slurmdbd.conf <<END
DbdHost=login1
SlurmUser=root
StorageType=accounting_storage/mysql
StorageHost=127.0.0.1
StorageUser=root
LogFile=/run/slurmdbd.log
PidFile=/run/slurmdbd.pid
END
chmod 600 /etc/slurm/slurmdbd.conf`);
  await waitFor('MariaDB to listen', () => site.run('ss -Hltn sport = 3306'));
  await site.run('slurmdbd');
  await waitFor('slurmdbd to listen', () => site.run('ss -Hltn sport = 6819'));
  const additions = [
    'cluster test',
    'qos short MaxWall=20',
    'qos premium',
    'account physics QOS=normal,short',
    'account tiny MaxWall=2:00:00 MaxTRESPerJob=cpu=1',
    'account chemistry QOS=normal,premium',
    'user astro account=physics',
    'user astro account=tiny',
    'user other account=chemistry',
  ];
  await site.run(additions.map((addition) => `sacctmgr -i add ${addition}`).join('\n'));
}
