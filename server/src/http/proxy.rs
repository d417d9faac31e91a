//! The address of a client behind reverse proxies.

use std::net::{IpAddr, SocketAddr};

use ipnet::IpNet;
use warp::http::HeaderMap;

/// Each proxy appends its own peer to X-Forwarded-For, and the client can write anything before
/// that. So the list is read from the right, for as long as the one who wrote it is trusted.
pub fn client_address(peer: IpAddr, headers: &HeaderMap, trusted: &[IpNet]) -> IpAddr {
    let lines = headers.get_all("x-forwarded-for").into_iter().rev();
    let mut hops = lines.flat_map(|line| line.as_bytes().rsplit(|&byte| byte == b','));
    let mut client = peer;
    while trusted.iter().any(|network| network.contains(&client))
        && let Some(hop) = hops.next().and_then(parse)
    {
        client = hop;
    }
    client
}

/// Some proxies add the port.
fn parse(hop: &[u8]) -> Option<IpAddr> {
    let hop = str::from_utf8(hop).ok()?.trim();
    let address: IpAddr = hop.parse().or_else(|_| hop.parse().map(|socket: SocketAddr| socket.ip())).ok()?;
    Some(address.to_canonical())
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use warp::http::HeaderValue;

    use super::*;

    proptest! {
        #![proptest_config(crate::seeded())]

        #[test]
        fn a_client_cannot_choose_its_address(client: IpAddr, forged in "[ -~é]{0,9}|10[.]0[.]0[.]9|1[.]2[.]3[.]4", port: bool, own_line: bool) {
            let (proxy, trusted) = ("10.0.0.1".parse().unwrap(), ["10.0.0.0/24".parse::<IpNet>().unwrap()]);
            let client = client.to_canonical();
            prop_assume!(!trusted[0].contains(&client));
            let hop = if port { SocketAddr::new(client, 443).to_string() } else { client.to_string() };
            let lines = if own_line { vec![forged, format!("{hop}, 10.0.0.2")] } else { vec![format!("{forged},{hop}")] };
            let mut headers = HeaderMap::new();
            for line in lines {
                headers.append("x-forwarded-for", HeaderValue::from_bytes(line.as_bytes()).unwrap());
            }
            prop_assert_eq!(client_address(proxy, &headers, &trusted), client);
            prop_assert_eq!(client_address(proxy, &headers, &[]), proxy);
        }
    }
}
