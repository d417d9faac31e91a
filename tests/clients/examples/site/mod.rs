//! The part of a site that is not the client library. See tests/support/client.js.

use anyhow::{Context, Result, anyhow, ensure};
use oauth2::{AuthorizationCode, CsrfToken, url::Url};

/// The server, the client id, the client secret and the redirect URI.
pub fn arguments() -> Result<[String; 4]> {
    let given: Vec<_> = std::env::args().skip(1).collect();
    given.try_into().map_err(|_| anyhow!("expected SERVER CLIENT_ID CLIENT_SECRET REDIRECT_URI"))
}

/// Sends the browser to `url`, and checks the state that it comes back with.
pub fn visit(url: &Url, state: &CsrfToken) -> Result<AuthorizationCode> {
    println!("{url}");
    let back = Url::parse(&std::io::stdin().lines().next().context("the browser did not return")??)?;
    let get = |name| back.query_pairs().find(|(given, _)| given == name).map(|(_, value)| value.into_owned());
    ensure!(get("state").as_ref() == Some(state.secret()), "the state differs");
    get("code").map(AuthorizationCode::new).context("there is no code")
}
