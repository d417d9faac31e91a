//! The two WebAuthn ceremonies. webauthn-rs does the verifying.

use std::time::Duration;

use serde::{Deserialize, Serialize, de::DeserializeOwned};
use serde_json::{Value, json};
use webauthn_rs::prelude::{self as webauthn, Uuid, Webauthn, WebauthnBuilder, WebauthnError};

use super::{Device, Error, Result, Sealer, seal::Sealed};
use crate::{
    model::{Id, Passkey, Proof, PublicUrl, SpentChallenge, Time, User, base64url, from_base64url, minutes},
    store::{self, Store},
};

const CHALLENGE_LIFETIME: Duration = minutes(5);

/// What a page needs to prompt for a passkey.
#[derive(Serialize)]
pub struct Challenge {
    options: Value,
    ceremony: String,
}

/// What the page sends back.
#[derive(Deserialize)]
pub struct Answer {
    ceremony: String,
    credential: Value,
}

#[derive(Serialize, Deserialize)]
struct Ceremony {
    id: Id,
    /// The one thing that the answer may be used for.
    subject: String,
    expires_at: Time,
    /// The crate's own state, as JSON.
    state: String,
}

impl Sealed for Ceremony {
    const KIND: &str = "ceremony";
}

pub struct Passkeys {
    webauthn: Webauthn,
    sealer: Sealer,
}

impl Passkeys {
    pub fn new(url: &PublicUrl, sealer: Sealer) -> anyhow::Result<Self> {
        let builder = WebauthnBuilder::new(url.host(), url.url())?;
        Ok(Self { webauthn: builder.rp_name("TraitWare").timeout(CHALLENGE_LIFETIME).build()?, sealer })
    }

    fn challenge(
        &self,
        options: Value,
        state: &impl Serialize,
        subject: &str,
        now: Time,
    ) -> Result<Challenge> {
        let ceremony = Ceremony {
            id: Id::random(),
            subject: subject.to_owned(),
            expires_at: now + CHALLENGE_LIFETIME,
            state: serde_json::to_string(state)?,
        };
        Ok(Challenge { options, ceremony: self.sealer.seal(&ceremony) })
    }

    /// The state and the credential of an answer, and what to store so that it works only once.
    fn open<S: DeserializeOwned, C: DeserializeOwned>(
        &self,
        answer: Answer,
        subject: &str,
        now: Time,
    ) -> Result<(S, C, SpentChallenge)> {
        let ceremony: Ceremony = self.sealer.open(&answer.ceremony).ok_or(Error::Stale)?;
        if ceremony.subject != subject {
            return Err(Error::Stale);
        }
        if ceremony.expires_at <= now {
            return Err(Error::TimedOut);
        }
        Ok((
            serde_json::from_str(&ceremony.state).map_err(|_| Error::Stale)?,
            serde_json::from_value(answer.credential).map_err(|_| Error::Rejected("it is malformed"))?,
            SpentChallenge { id: ceremony.id, expires_at: ceremony.expires_at },
        ))
    }

    pub async fn start_registration(
        &self,
        store: &Store,
        user: &User,
        subject: &str,
        now: Time,
    ) -> Result<Challenge> {
        let existing = store.passkeys(&user.id).await?;
        let existing = existing.iter().filter_map(|passkey| from_base64url(&passkey.credential_id));
        let handle = Uuid::parse_str(&user.id).map_err(|error| store::Error::Failed(error.to_string()))?;
        let (request, state) = self.webauthn.start_passkey_registration(
            handle,
            &user.email,
            &user.name,
            Some(existing.collect()),
        )?;
        // The crate discourages discoverable credentials, and a login with no user name needs one.
        let mut options = serde_json::to_value(request.public_key)?;
        options["authenticatorSelection"]["residentKey"] = json!("required");
        options["authenticatorSelection"]["requireResidentKey"] = json!(true);
        self.challenge(options, &state, subject, now)
    }

    pub fn finish_registration(
        &self,
        user: &User,
        subject: &str,
        answer: Answer,
        device: Device,
        now: Time,
    ) -> Result<(Passkey, SpentChallenge)> {
        let (state, credential, challenge) = self.open(answer, subject, now)?;
        let key = self.webauthn.finish_passkey_registration(&credential, &state)?;
        if !(16..=1023).contains(&key.cred_id().len()) {
            return Err(Error::Rejected("its credential id has a length that WebAuthn does not allow"));
        }
        let passkey = Passkey {
            id: format!("{:016x}", rand::random::<u64>()),
            user_id: user.id.clone(),
            credential_id: base64url(key.cred_id()),
            credential: serde_json::to_string(&key)?,
            name: Some(device.to_string())
                .filter(|name| !name.is_empty())
                .unwrap_or_else(|| "Passkey".into()),
            created_at: now,
            last_used_at: None,
        };
        Ok((passkey, challenge))
    }

    pub fn start_authentication(&self, subject: &str, now: Time) -> Result<Challenge> {
        // Only `public_key` is sent on: the crate's conditional mediation would show no prompt.
        let (request, state) = self.webauthn.start_discoverable_authentication()?;
        self.challenge(serde_json::to_value(request.public_key)?, &state, subject, now)
    }

    pub async fn finish_authentication(
        &self,
        store: &Store,
        subject: &str,
        answer: Answer,
        now: Time,
    ) -> Result<Proof> {
        let (state, credential, challenge) = self.open(answer, subject, now)?;
        let (handle, credential_id) = self
            .webauthn
            .identify_discoverable_authentication(&credential)
            .map_err(|_| Error::UnknownPasskey)?;
        let found = store.passkey_by_credential(base64url(credential_id)).await?;
        let (user, passkey) =
            found.filter(|(user, _)| user.id == handle.to_string()).ok_or(Error::UnknownPasskey)?;

        let mut key: webauthn::Passkey = serde_json::from_str(&passkey.credential)?;
        let result = self.webauthn.finish_discoverable_authentication_v2(&credential, state, &key)?;
        key.update_credential(&result);
        Ok(Proof {
            challenge,
            user,
            passkey_id: passkey.id,
            checked: passkey.credential,
            updated: serde_json::to_string(&key)?,
        })
    }
}

impl From<WebauthnError> for Error {
    fn from(error: WebauthnError) -> Self {
        Self::Rejected(match error {
            WebauthnError::MismatchedChallenge => "it answers another challenge",
            WebauthnError::InvalidRPOrigin | WebauthnError::InvalidRPIDHash => {
                "it was made for another origin"
            }
            WebauthnError::UserNotVerified | WebauthnError::UserNotPresent => {
                "the device did not verify the user"
            }
            WebauthnError::CredentialPossibleCompromise => {
                "its counter went back, so the passkey may have been cloned"
            }
            _ => "it is malformed, or its signature is wrong",
        })
    }
}
