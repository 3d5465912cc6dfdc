/** Why a picture is wrong. The ids are public: docs/causes.md lists them. */
export interface Cause {
  readonly id: string;
  readonly message: string;
}
