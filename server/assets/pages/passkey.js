// The browser's half of the two WebAuthn ceremonies.
//
// Binary fields travel as base64url. They are converted here because the browsers' own JSON
// methods are much newer than passkeys are.

import { Failure } from "./page.js";

/** @typedef {{options: any, ceremony: string}} Challenge */
/** @typedef {{ceremony: string, credential: object}} Answer */

export const supported = () => Boolean(window.PublicKeyCredential && navigator.credentials);

/** @param {string} text */
const decode = (text) => Uint8Array.from(atob(text.replace(/-/g, "+").replace(/_/g, "/")), (c) => c.charCodeAt(0));

/** @param {ArrayBuffer} buffer */
const encode = (buffer) =>
  btoa(String.fromCharCode(...new Uint8Array(buffer)))
    .replace(/\+/g, "-")
    .replace(/\//g, "_")
    .replace(/=/g, "");

/**
 * @param {Challenge} challenge
 * @param {any} credential
 * @returns {Answer}
 */
function answer({ ceremony }, { id, rawId, type, response }) {
  const fields = ["clientDataJSON", "attestationObject", "authenticatorData", "signature", "userHandle"];
  /** @type {Record<string, string>} */
  const encoded = {};
  for (const field of fields) if (response[field]) encoded[field] = encode(response[field]);
  return { ceremony, credential: { id, rawId: encode(rawId), type, response: encoded } };
}

/**
 * Prompts for an existing passkey.
 * @param {() => Promise<Challenge>} fetchChallenge
 */
export async function usePasskey(fetchChallenge) {
  if (!supported()) throw new Failure("no_passkeys");
  const challenge = await fetchChallenge();
  const publicKey = { ...challenge.options, challenge: decode(challenge.options.challenge) };
  const credential = await navigator.credentials.get({ publicKey }).catch(() => null);
  if (!credential) throw new Failure("dismissed");
  return answer(challenge, credential);
}

/**
 * Prompts to create a passkey.
 * @param {() => Promise<Challenge>} fetchChallenge
 */
export async function createPasskey(fetchChallenge) {
  if (!supported()) throw new Failure("cannot_create");
  const challenge = await fetchChallenge();
  const { options } = challenge;
  /** @param {{id: string}} item */
  const withId = (item) => ({ ...item, id: decode(item.id) });
  const publicKey = {
    ...options,
    challenge: decode(options.challenge),
    user: withId(options.user),
    excludeCredentials: options.excludeCredentials.map(withId),
  };
  const credential = await navigator.credentials.create({ publicKey }).catch((error) => {
    if (error.name === "InvalidStateError") throw new Failure("duplicate_passkey");
  });
  if (!credential) throw new Failure("not_created");
  return answer(challenge, credential);
}
