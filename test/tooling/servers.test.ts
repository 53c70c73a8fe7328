import { existsSync } from 'node:fs';
import { describe, expect, test } from '@jest/globals';
import amqp from 'amqplib';
import mysql from 'mysql2/promise';
import { dockerAnswers } from '../../scripts/launcher/docker.js';
import { findExecutable } from '../../scripts/launcher/find-executable.js';
import { isFree } from '../../scripts/launcher/free-port.js';
import { MARIADB, startMariaDb } from '../../scripts/launcher/mariadb.js';
import { RABBITMQ, startRabbitMq } from '../../scripts/launcher/rabbitmq.js';

async function query(url, sql) {
  const connection = await mysql.createConnection({ uri: url, multipleStatements: true });
  try {
    return (await connection.query(sql))[0];
  } finally {
    await connection.end();
  }
}

async function withChannel(url, use) {
  const connection = await amqp.connect(url);
  try {
    return await use(await connection.createConfirmChannel());
  } finally {
    await connection.close();
  }
}

// Skipped only where the suite was pointed at existing servers and the machine has none of its own.
const describeIfStartable = (server) =>
  server.executables.every(findExecutable) || dockerAnswers() ? describe : describe.skip;

describeIfStartable(MARIADB)('a private MariaDB', () => {
  test('keeps a commit through kill -9, and leaves nothing when stopped', async () => {
    const server = await startMariaDb();
    try {
      await query(server.url, 'CREATE DATABASE d; CREATE TABLE d.t (n INT); INSERT INTO d.t VALUES (7)');
      await server.kill();
      await expect(query(server.url, 'SELECT 1')).rejects.toThrow();
      await server.restart();
      expect(await query(server.url, 'SELECT n FROM d.t')).toEqual([{ n: 7 }]);
    } finally {
      await server.stop();
    }
    expect(await isFree(server.port)).toBe(true);
    expect(existsSync(server.directory)).toBe(false);
  });
});

describeIfStartable(RABBITMQ)('a private RabbitMQ', () => {
  test('keeps its data through a restart and through kill -9, and leaves nothing when stopped', async () => {
    const server = await startRabbitMq();
    try {
      await withChannel(server.url, (channel) => channel.assertQueue('kept', { durable: true }));
      // In order first: RabbitMQ 3.10 can forget a queue that was declared moments before a kill.
      await server.restart();
      await withChannel(server.url, async (channel) => {
        channel.sendToQueue('kept', Buffer.from('hello'), { persistent: true });
        await channel.waitForConfirms();
      });
      await server.kill();
      await expect(amqp.connect(server.url)).rejects.toThrow();
      await server.restart();

      expect(await server.rabbitmqctl('list_queues', 'name')).toContain('kept');
      const message = await withChannel(server.url, (channel) => channel.get('kept'));
      expect(message.content.toString()).toBe('hello');
    } finally {
      await server.stop();
    }
    expect(await isFree(server.port)).toBe(true);
    expect(existsSync(server.directory)).toBe(false);
  }, 120_000);
});
