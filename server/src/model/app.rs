//! Applications: the sites that people log in to.

use std::net::IpAddr;

use super::{Algorithm, Digest, Time, same_network};

#[derive(Clone, Debug)]
pub struct App {
    pub client_id: String,
    pub settings: AppSettings,
    pub secret: Digest,
    /// The secret before the last rotation, and when it stops or stopped working.
    pub previous_secret: Option<(Digest, Time)>,
    pub disabled: bool,
    pub created_at: Time,
}

/// What an operator can edit.
#[derive(Clone, Debug, PartialEq)]
pub struct AppSettings {
    pub name: String,
    pub redirect_uris: Vec<String>,
    pub access: Access,
    pub phone_login: PhoneLogin,
    pub require_pkce: bool,
    pub id_token_alg: Algorithm,
}

impl Default for AppSettings {
    fn default() -> Self {
        Self {
            name: String::new(),
            redirect_uris: Vec::new(),
            access: Access::All,
            phone_login: PhoneLogin::Any,
            require_pkce: false,
            id_token_alg: Algorithm::Rs256,
        }
    }
}

named_enum! {
    /// Which users may log in to an application.
    Access { All = "all", Chosen = "chosen" }
}

named_enum! {
    /// From where a phone may approve another browser's login.
    PhoneLogin { Any = "any", SameNetwork = "same-network", Off = "off" }
}

impl PhoneLogin {
    pub fn allows(self, browser: IpAddr, phone: IpAddr) -> bool {
        self == Self::Any || (self == Self::SameNetwork && same_network(browser, phone))
    }
}

impl App {
    pub fn accepts_secret(&self, secret: &[u8], now: Time) -> bool {
        self.secret == Digest::of(secret) || (self.overlap_until(now).is_some() && self.had_secret(secret))
    }

    /// When the previous secret stops working, if it still works.
    pub fn overlap_until(&self, now: Time) -> Option<Time> {
        self.previous_secret.map(|(_, until)| until).filter(|until| now < *until)
    }

    pub fn had_secret(&self, secret: &[u8]) -> bool {
        self.previous_secret.is_some_and(|(old, _)| old == Digest::of(secret))
    }

    pub fn redirects_to(&self, uri: &str) -> bool {
        self.settings.redirect_uris.iter().any(|registered| registered == uri)
    }
}
