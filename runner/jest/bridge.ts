/**
 * lcdrig is loaded once, outside Jest's sandbox, and handed in through one global. Inside the sandbox each test file
 * would load it again, and loops that touch globals run hundreds of times slower there.
 */
export interface Bridge {
  readonly api: object;
  readonly matchers: jest.ExpectExtendMap;
}

export interface BridgedGlobal {
  __lcdrig?: Bridge;
}
