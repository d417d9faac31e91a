//! One login, from the login page to the redirect.
//!
//! An attempt is open, then approved or denied, then collected by the browser that began it.
//! While it is open it exists only as a sealed ticket in that browser's page.

use std::time::Duration;

use serde::{Deserialize, Serialize};

use super::{Answer, Challenge, Error, Result, seal::Sealed};
use crate::{
    model::{
        Approval, Authorization, Decision, Digest, Event, EventKind, Id, Method, Proof, Time, Visit, minutes,
        random_text,
    },
    oauth::{
        self, ErrorCode,
        authorization::{Return, ensure_enabled},
    },
    service::Service,
    store::Issue,
};

pub const LIFETIME: Duration = minutes(30);
/// How long an approval waits for its browser.
const COLLECT_WITHIN: Duration = minutes(5);

#[derive(Serialize, Deserialize)]
pub struct Attempt {
    pub id: Id,
    /// The hash of a cookie that only this attempt's browser has.
    browser: Digest,
    pub expires_at: Time,
    pub request: Authorization,
}

impl Sealed for Attempt {
    const KIND: &str = "attempt";
}

/// Where the browser goes when the attempt is over.
pub struct Destination {
    pub url: String,
}

impl Attempt {
    /// Returns the attempt and the value of its cookie.
    pub fn begin(request: Authorization, now: Time) -> (Self, String) {
        let cookie = random_text();
        let attempt =
            Self { id: Id::random(), browser: Digest::of(&cookie), expires_at: now + LIFETIME, request };
        (attempt, cookie)
    }

    /// Every step but cancelling needs the attempt to be unexpired and in its own browser.
    pub fn ensure_live(&self, cookie: Option<&str>, now: Time) -> Result<()> {
        let own = cookie.is_some_and(|cookie| Digest::of(cookie) == self.browser);
        if own && now < self.expires_at { Ok(()) } else { Err(Error::Stale) }
    }

    pub fn client_id(&self) -> Option<&str> {
        Some(&self.request.client_id)
    }

    fn subject(&self) -> String {
        format!("login {}", self.id)
    }

    pub fn challenge(&self, service: &Service, now: Time) -> Result<Challenge> {
        service.passkeys.start_authentication(&self.subject(), now)
    }

    /// Decides the attempt with a passkey used in its own browser.
    pub async fn answer(&self, service: &Service, answer: Answer, visit: Visit) -> Result<()> {
        let proof = service
            .passkeys
            .finish_authentication(&service.store, &self.subject(), answer, visit.now)
            .await?;
        let verdict =
            Verdict { attempt: self.id, client_id: self.client_id(), method: Method::Passkey, visit };
        verdict.approve(service, proof).await.map(drop)
    }

    /// Closes the attempt, so that nothing can approve it later.
    pub async fn cancel(&self, service: &Service, visit: Visit) -> Result<Destination> {
        let event = visit.event(EventKind::Refusal, "The person cancelled the login.").app(self.client_id());
        service.store.cancel(self.id, visit.now + LIFETIME, event).await?;
        self.denied(service).await
    }

    /// Gives the browser what was decided.
    pub async fn finish(&self, service: &Service, visit: Visit) -> Result<Destination> {
        match service.store.decision(self.id).await? {
            Some(Decision::Approved(approval)) if visit.now < approval.at + COLLECT_WITHIN => {
                self.issue_code(service, &self.request, approval, visit).await
            }
            Some(Decision::Denied) => self.denied(service).await,
            _ => Err(Error::Stale),
        }
    }

    async fn issue_code(
        &self,
        service: &Service,
        request: &Authorization,
        approval: Approval,
        visit: Visit,
    ) -> Result<Destination> {
        let app = service.store.app(&request.client_id).await?;
        let app = app.filter(|app| app.redirects_to(&request.redirect_uri)).ok_or(Error::Stale)?;
        if let Err(error) = ensure_enabled(&app) {
            return self.fail(service, &error).await;
        }
        let login = visit.event(EventKind::Login, "Logged in").user(&approval.user).method(approval.method);
        let (login, expires_at) = (login.app(self.client_id()), visit.now + service.lifetimes.code);
        match service.store.issue_code(self.id, request.clone(), approval, expires_at, login).await? {
            Issue::Code(code) => {
                Ok(Destination { url: Return::of(request).with_code(&code.reveal(), &service.public_url) })
            }
            Issue::NotAllowed => self.denied(service).await,
            Issue::Stale => Err(Error::Stale),
        }
    }

    pub async fn denied(&self, service: &Service) -> Result<Destination> {
        let description = "The login was cancelled or denied, or the user may not use this application.";
        self.fail(service, &ErrorCode::AccessDenied.because(description)).await
    }

    /// Sends the browser back with an error, unless the redirect URI is known to be gone.
    pub async fn fail(&self, service: &Service, error: &oauth::Error) -> Result<Destination> {
        let request = &self.request;
        if !error.is_outage()
            && let Ok(app) = service.store.app(&request.client_id).await
            && !app.is_some_and(|app| app.redirects_to(&request.redirect_uri))
        {
            return Err(Error::Stale);
        }
        Ok(Destination { url: Return::of(request).with_error(error, &service.public_url) })
    }
}

/// A decision about to be made on an attempt, in its own browser or on a phone.
pub(super) struct Verdict<'a> {
    pub attempt: Id,
    pub client_id: Option<&'a str>,
    pub method: Method,
    pub visit: Visit,
}

impl Verdict<'_> {
    pub fn refusal(&self, detail: &str) -> Event {
        self.visit.event(EventKind::Refusal, detail).app(self.client_id).method(self.method)
    }

    /// Approves the attempt for the user of a verified passkey. If that user may not log in, it
    /// denies the attempt and returns false.
    pub async fn approve(&self, service: &Service, proof: Proof) -> Result<bool> {
        let (store, now) = (&service.store, self.visit.now);
        let obstacle = match self.client_id {
            _ if proof.user.disabled => Some("The user is disabled."),
            Some(app) if !store.admits(app, &proof.user.id).await? => {
                Some("The user may not use this application.")
            }
            _ => None,
        };
        match obstacle {
            Some(detail) => self.deny(service, self.refusal(detail).user(&proof.user)).await.map(|()| false),
            None if store.approve(self.attempt, proof, self.method, now, now + LIFETIME).await? => Ok(true),
            None => Err(Error::Stale),
        }
    }

    pub async fn deny(&self, service: &Service, event: Event) -> Result<()> {
        let denied = service.store.deny(self.attempt, self.visit.now + LIFETIME, event).await?;
        if denied { Ok(()) } else { Err(Error::Stale) }
    }
}
