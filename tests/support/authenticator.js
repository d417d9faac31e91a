// A passkey in software, for tests without a browser. It can also misbehave on request.

import { createHash, createPrivateKey, generateKeyPairSync, randomBytes, sign } from "node:crypto";

const sha256 = (data) => createHash("sha256").update(data).digest();
const text = (bytes) => Buffer.from(bytes).toString("base64url");
const hex = (digits) => Buffer.from(digits, "hex");
const [PRESENT, VERIFIED, HAS_KEY] = [0x01, 0x04, 0x40];

export class Authenticator {
  id = randomBytes(32);
  key = generateKeyPairSync("ec", { namedCurve: "P-256" }).privateKey;

  constructor(origin) {
    this.origin = origin;
  }

  /** The same passkey from what `toJSON` gave. */
  static from({ id, key, handle }, origin) {
    const restored = { id: Buffer.from(id, "base64url"), key: createPrivateKey({ key, format: "jwk" }), handle };
    return Object.assign(new Authenticator(origin), restored);
  }

  toJSON() {
    return { id: text(this.id), key: this.key.export({ format: "jwk" }), handle: this.handle };
  }

  #parts(
    type,
    challenge,
    flags,
    { origin = this.origin, host = new URL(this.origin).hostname, verified = true, counter = 0 },
  ) {
    const data = Buffer.concat([sha256(host), Buffer.from([flags | (verified ? VERIFIED : 0), 0, 0, 0, counter])]);
    return { data, client: JSON.stringify({ type, challenge, origin }) };
  }

  #answer(ceremony, response) {
    return { ceremony, credential: { id: text(this.id), rawId: text(this.id), type: "public-key", response } };
  }

  create({ options, ceremony }, faults = {}) {
    this.handle = options.user.id;
    const { data, client } = this.#parts("webauthn.create", options.challenge, PRESENT | HAS_KEY, faults);
    const { x, y } = this.key.export({ format: "jwk" });
    // CBOR: an ES256 key, in an attestation of the format "none".
    const key = [hex("a5010203262001215820"), Buffer.from(x, "base64url"), hex("225820"), Buffer.from(y, "base64url")];
    const attested = Buffer.concat([data, Buffer.alloc(16), Buffer.from([0, this.id.length]), this.id, ...key]);
    const head = Buffer.from("\xa3\x63fmt\x64none\x67attStmt\xa0\x68authData\x58", "latin1");
    const attestation = Buffer.concat([head, Buffer.from([attested.length]), attested]);
    return this.#answer(ceremony, { clientDataJSON: text(client), attestationObject: text(attestation) });
  }

  get({ options, ceremony }, faults = {}) {
    const { data, client } = this.#parts("webauthn.get", options.challenge, PRESENT, faults);
    return this.#answer(ceremony, {
      clientDataJSON: text(client),
      authenticatorData: text(data),
      signature: text(sign("sha256", Buffer.concat([data, sha256(client)]), faults.key ?? this.key)),
      userHandle: faults.handle ?? this.handle,
    });
  }
}
