//! Activation links: a person's first passkey, or one for a new device.

use super::{Answer, Challenge, Device, Error, Result};
use crate::{
    model::{EventKind, Invitation, Method, Secret, Time, User, Visit},
    service::Service,
    store::Enrolment,
};

/// The right to add a passkey to an account.
pub struct Permit {
    pub user: User,
    /// The activation link that gave the right, and that using it spends.
    pub link: Option<Secret>,
}

/// Looks a link up, and changes nothing.
pub async fn open(service: &Service, link: &str, now: Time) -> Result<(Permit, Option<String>)> {
    let link = Secret::parse(link).ok_or(Error::Stale)?;
    let Invitation { user, return_to } = service.store.invitation(link, now).await?.ok_or(Error::Stale)?;
    Ok((Permit { user, link: Some(link) }, return_to))
}

impl Permit {
    fn subject(&self) -> String {
        format!("register {} {:?}", self.user.id, self.link.map(|link| link.row))
    }

    pub async fn challenge(&self, service: &Service, now: Time) -> Result<Challenge> {
        service.passkeys.start_registration(&service.store, &self.user, &self.subject(), now).await
    }

    pub async fn register(
        &self,
        service: &Service,
        answer: Answer,
        device: Device,
        visit: Visit,
    ) -> Result<()> {
        let (passkey, challenge) =
            service.passkeys.finish_registration(&self.user, &self.subject(), answer, device, visit.now)?;
        let method = if self.link.is_some() { Method::Link } else { Method::Account };
        let event = visit.event(EventKind::Change, format!("Added the passkey {}", passkey.name));
        match service
            .store
            .enrol(
                passkey,
                challenge,
                self.link,
                service.public_url.clone(),
                event.user(&self.user).method(method),
            )
            .await?
        {
            Enrolment::Done => Ok(()),
            Enrolment::Stale => Err(Error::Stale),
            Enrolment::Duplicate => Err(Error::DuplicatePasskey),
        }
    }
}
