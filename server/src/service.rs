//! What the login and OAuth rules need from a running server.

use std::time::Duration;

use crate::{
    login::{Passkeys, Sealer},
    model::PublicUrl,
    oauth::keys::Keys,
    store::Store,
};

#[derive(Clone, Copy)]
pub struct Lifetimes {
    pub code: Duration,
    pub token: Duration,
}

/// Holds nothing about any one login, so any node can take any request.
pub struct Service {
    pub store: Store,
    pub public_url: PublicUrl,
    pub lifetimes: Lifetimes,
    pub sealer: Sealer,
    pub passkeys: Passkeys,
    pub keys: Keys,
}

impl Service {
    pub async fn new(store: Store, public_url: PublicUrl, lifetimes: Lifetimes) -> anyhow::Result<Self> {
        let sealer = Sealer::new(&store.seal_key().await?);
        let passkeys = Passkeys::new(&public_url, sealer.clone())?;
        Ok(Self { store, public_url, lifetimes, sealer, passkeys, keys: Keys::default() })
    }
}
