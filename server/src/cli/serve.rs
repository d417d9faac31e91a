//! `twlogin serve`

use std::{sync::Arc, time::Duration};

use anyhow::{Context as _, Result, bail};
use clap::Args;
use tokio::net::TcpListener;
use tokio_util::sync::CancellationToken;
use tracing::level_filters::LevelFilter;
use tracing_subscriber::{filter::Targets, prelude::*};

use super::{Common, output::print, seconds};
use crate::{
    http::{self, Context},
    model::PublicUrl,
    service::{Lifetimes, Service},
    store::Store,
};

#[derive(Args)]
pub struct Options {
    /// The address and port to listen on
    #[arg(long, env = "TWLOGIN_LISTEN", value_name = "ADDRESS", default_value = "127.0.0.1:8080")]
    listen: String,
    /// How long an authorization code works
    #[arg(long, env = "TWLOGIN_CODE_TTL", value_name = "SECONDS", default_value = "60", value_parser = seconds(1))]
    code_ttl: Duration,
    /// How long an access token works
    #[arg(long, env = "TWLOGIN_TOKEN_TTL", value_name = "SECONDS", default_value = "3600", value_parser = seconds(1))]
    token_ttl: Duration,
    /// Move to a new host although passkeys exist for this old one. They are deleted
    #[arg(long, env = "TWLOGIN_FORGET_PASSKEYS_OF", value_name = "HOST")]
    forget_passkeys_of: Option<String>,
    /// The least important messages to log: error, warn, info, or debug for every request
    #[arg(long, env = "TWLOGIN_LOG_LEVEL", value_name = "LEVEL", default_value = "info")]
    log_level: LevelFilter,
}

impl Options {
    /// The defaults alone, whatever the environment says.
    pub fn for_demo() -> Self {
        let command = Self::augment_args(clap::Command::new("demo")).mut_args(|arg| arg.env(None));
        let matches = command.get_matches_from(["demo", "--log-level", "warn"]);
        clap::FromArgMatches::from_arg_matches(&matches).expect("every option has a default")
    }
}

pub async fn run(options: Options, common: &Common) -> Result<()> {
    let listener = listen(&options.listen, "--listen").await?;
    let address = listener.local_addr()?;
    let public_url = common.public_url.clone().unwrap_or_else(|| PublicUrl::localhost(address.port()));
    let context = start(options, common.store().await?, public_url.clone()).await?;
    let mut greeting = format!("twlogin is listening on {address} as {public_url}");
    if !context.service.store.has_admin().await? {
        greeting += "\nThere is no admin for the console yet. Create one, with the same --database:\n  \
            twlogin user add you@example.com --admin";
    }
    print(&greeting)?;
    serve(listener, context).await;
    Ok(())
}

async fn listen(address: &str, flag: &str) -> Result<TcpListener> {
    let bound = http::bind(address).await;
    bound.with_context(|| format!("cannot listen on {address} (give a free ADDRESS:PORT with {flag})"))
}

/// Prepares everything that can fail.
pub async fn start(options: Options, store: Store, public_url: PublicUrl) -> Result<Arc<Context>> {
    // Only our own messages: those of libraries may quote what they were given.
    let ours = Targets::new().with_target(env!("CARGO_CRATE_NAME"), options.log_level);
    let json = tracing_subscriber::fmt::layer().json().flatten_event(true).with_target(false);
    tracing_subscriber::registry().with(ours).with(json.with_writer(std::io::stderr)).try_init()?;

    if let Some(old) = store.claim_public_url(public_url.clone(), options.forget_passkeys_of).await? {
        bail!(
            "the passkeys in this database were made for {host} and would not work on {}. Start with \
             --public-url {old}, or delete them with --forget-passkeys-of {host} and invite every user again",
            public_url.host(),
            host = old.host(),
        );
    }
    let lifetimes = Lifetimes { code: options.code_ttl, token: options.token_ttl };
    let service = Service::new(store, public_url, lifetimes).await?;
    Ok(Arc::new(Context::new(service, stop_on_signal()?)))
}

/// Serves until a signal arrives and the requests in flight are answered.
pub async fn serve(listener: TcpListener, context: Arc<Context>) {
    let stopping = context.stopping.clone();

    let watcher = Arc::clone(&context);
    tokio::spawn(stopping.clone().run_until_cancelled_owned(async move { watcher.watch().await }));
    http::serve(listener, stopping, move |request| {
        let context = Arc::clone(&context);
        async move { http::handle(&context, request).await }
    })
    .await;
    tracing::info!("stopped");
}

fn stop_on_signal() -> Result<CancellationToken> {
    #[cfg(unix)]
    let signals = {
        use tokio::signal::unix::{SignalKind, signal};
        [signal(SignalKind::terminate())?, signal(SignalKind::interrupt())?]
    };
    #[cfg(windows)]
    let signals = [tokio::signal::windows::ctrl_c()?];

    let stopping = CancellationToken::new();
    for mut signal in signals {
        let stopping = stopping.clone();
        tokio::spawn(async move {
            signal.recv().await;
            stopping.cancel();
        });
    }
    Ok(stopping)
}
