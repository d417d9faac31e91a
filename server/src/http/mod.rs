//! The HTTP interface: it turns requests into calls of the rules, and their results into replies.

mod account;
pub mod assets;
mod connections;
mod console;
pub mod html;
mod locale;
mod login;
mod oauth;
mod qr;
pub mod reply;
mod request;
mod routes;
mod session;

use tokio_util::sync::CancellationToken;

pub use self::{
    connections::{bind, serve},
    request::Request,
    routes::handle,
};
use crate::{model::Event, service::Service};

/// What every handler is given beside its request.
pub struct Context {
    pub service: Service,
    pub stopping: CancellationToken,
    waiting_room: login::waiting::WaitingRoom,
}

impl Context {
    pub fn new(service: Service, stopping: CancellationToken) -> Self {
        Self { service, stopping, waiting_room: Default::default() }
    }

    /// The work that goes on between requests. It never returns.
    pub async fn watch(&self) {
        tokio::join!(self.service.maintain(), self.waiting_room.watch(&self.service.store));
    }

    /// Notes a refusal. The caller's answer does not depend on whether that works.
    async fn note(&self, event: Event) {
        tracing::info!(
            detail = event.detail,
            client_id = event.client_id,
            address = event.address,
            "refused"
        );
        if let Err(error) = self.service.store.record(event).await {
            tracing::warn!(%error, "could not record a refusal");
        }
    }
}
