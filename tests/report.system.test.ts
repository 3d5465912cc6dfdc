/** The report in real Chromium, opened from disk. */
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { chromium } from 'playwright-core';
import { project, suite } from './project';

let browser;
beforeAll(async () => {
  const executablePath =
    process.env.CHROMIUM ?? execFileSync('sh', ['-c', 'command -v chromium'], { encoding: 'utf8' }).trim();
  browser = await chromium.launch({ executablePath });
});
afterAll(() => browser.close());

async function open(text, options = {}, ...flags) {
  const user = project({ 'a.suite.ts': text });
  user.lcdrig('run', '--verbose=false', ...flags);
  const page = await browser.newPage({ viewport: { width: 1360, height: 800 }, ...options });
  const trouble = [];
  page.on('pageerror', (error) => trouble.push(error.message));
  page.on('console', (message) => trouble.push(message.text()));
  page.on('request', (request) => /^data:|\/index\.html$/.test(request.url()) || trouble.push(request.url()));
  await page.goto(`file://${user.path('reports/out/index.html')}`);
  return { page, trouble, titles: () => page.locator('.item strong').allTextContents() };
}

const WRONG = readFileSync(join(__dirname, 'fixtures/wrong.suite.ts'), 'utf8');

test('it opens on the first failure and its cause, and needs nothing else', async () => {
  const { page, trouble, titles } = await open(
    WRONG.replace("test('draws", "test('is first and fine', () => {});test('draws"),
  );
  expect(await page.textContent('h1')).toBe('failed');
  expect(await page.textContent('header')).toMatch(/ssd1815-128x64.*emulator simulated.*bus trace/);
  expect(await page.textContent('.cause')).toContain('mirrored left to right and shifted 4 columns right');
  expect((await titles()).indexOf('is first and fine')).toBe(5);

  await page.click('.filters button.passed');
  await page.waitForFunction(() => document.querySelectorAll('.item').length === 3);
  await page.click('.filters button:has-text("all")');
  await page.fill('input[type=search]', 'COLUMN-overflow');
  await page.waitForFunction(() => document.querySelectorAll('.item').length === 1);
  expect(await titles()).toEqual(['sends a whole frame']);
  await page.waitForSelector('.trace');
  expect(await page.locator('.trace .marked.error-finding').allTextContents()).toEqual([
    expect.stringMatching(/F8.*prohibited-command/),
    expect.stringMatching(/1,024 words.*column-overflow/),
  ]);
  expect(trouble).toEqual([]);
});

test('pictures are drawn pixel for pixel, with a zoom and a slider', async () => {
  const { page } = await open(WRONG);
  await page.click('text=fills every column');
  await page.waitForSelector('text=Pixel 37,0: expected on, actual off');
  const colourAt = (name, x, y) =>
    page
      .locator(`figure canvas[aria-label=${name}]`)
      .evaluate(
        (canvas, at) =>
          [...canvas.getContext('2d').getImageData(...at.map((n) => (n * canvas.width) / 128 + 1), 1, 1).data].join(),
        [x, y],
      );
  const on = await colourAt('Expected', 37, 5);
  expect(await colourAt('Actual', 36, 5)).toBe(on);
  expect(await colourAt('Actual', 37, 5)).not.toBe(on);
  expect(await colourAt('Difference', 90, 40)).toBe(await colourAt('Difference', 37, 5));
  expect(await colourAt('Difference', 90, 40)).not.toBe(await colourAt('Difference', 90, 41));
  expect(await page.textContent('.score')).toBe('Score99.2 %Wrong65Allowed0Margin-65 px');

  await page.click('button:has-text("Slider")');
  await page.fill('input[type=range]', '20');
  await page.waitForSelector('.stack div[style*="80%"]');
  const box = await page.locator('.stack canvas').first().boundingBox();
  await page.mouse.move(box.x + (90.5 / 128) * box.width, box.y + (40.5 / 64) * box.height);
  await page.waitForSelector('text=Pixel 90,40: expected on, actual off');
});

test('a camera check shows the photograph and the straightened glass, with the defect marked on both', async () => {
  const tests = `test('t', async () => { await dut.display.init(); await expect(dut).toShow(patterns.blank()); });`;
  const { page, trouble } = await open(suite(tests), {}, '--camera', '0', '--fault', 'stuck-on:100,20');
  await page.waitForFunction(() => [...document.images].filter((image) => image.naturalWidth > 0).length === 2);
  expect(await page.locator('.photos circle:not(.origin)').count()).toBe(1);
  // One read, since Chromium warns of a second.
  const isMarked = await page.locator('.photos canvas').evaluate((canvas) => {
    const { data } = canvas.getContext('2d').getImageData(0, 20 * 8 + 4, canvas.width, 1);
    return [100, 98].map((x) => data[x * 8 * 4 + 3] > 0);
  });
  expect(isMarked).toEqual([true, false]);
  expect(trouble).toEqual([]);
});

test('it follows the dark setting, and the switch overrides it', async () => {
  const { page } = await open(WRONG, { colorScheme: 'dark' });
  const red = () => page.evaluate(() => parseInt(getComputedStyle(document.body).backgroundColor.slice(4)));
  expect(await red()).toBeLessThan(50);
  await page.click('.brand button');
  expect(await red()).toBeGreaterThan(200);
});

test("users' text stays text", async () => {
  const title = '</script><img src=x onerror=alert(1)><!-- $& \u2028';
  const { page, trouble } = await open(
    suite(`test(${JSON.stringify(title)}, () => { throw new Error(${JSON.stringify(title)}); });`),
  );
  expect(await page.textContent('h2')).toBe(title);
  expect(await page.locator('img').count()).toBe(0);
  expect(trouble).toEqual([]);
});

test('with 5,000 tests only the rows in view exist, and any test can be reached', async () => {
  const { page, titles } = await open(
    suite(`for (let i = 0; i < 5000; i++) test('picture ' + i, async () => {
      await dut.display.init();
      await dut.display.draw(patterns.pixel(i % 132, Math.floor(i / 132)));
      await expect(dut).toShow(patterns.pixel(i % 132, Math.floor(i / 132)));
    });`),
  );
  expect((await titles()).length).toBeLessThan(60);
  await page.locator('.list').evaluate((list) => (list.scrollTop = list.scrollHeight));
  await page.click('text=picture 4999');
  await page.waitForSelector('h2:has-text("picture 4999")');
  await page.waitForSelector('.trace');
  expect(await page.locator('*').count()).toBeLessThan(1500);
});

test('a colour failure is drawn in colour, with the timing', async () => {
  const { page, trouble } = await open(readFileSync(join(__dirname, 'fixtures/colour.suite.ts'), 'utf8'));
  await page.click('text=one step of green');
  await page.waitForSelector('text=Pixel 0,0: expected #008400, actual #008200');
  expect(await page.textContent('body')).toMatch(/Panel timing.*64 picture.*48 picture/);
  expect(trouble).toEqual([]);
});
