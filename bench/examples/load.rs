//! Sends prepared requests to a loopback port, checks every reply, and prints the rate and p99.
//!
//!     load PORT FILE once|repeat SECONDS CONNECTIONS STATUS TEXT
//!
//! FILE holds whole requests with NUL between. Any reply that lacks STATUS or TEXT ends the run.

use std::{
    cell::Cell,
    time::{Duration, Instant},
};

use anyhow::{Context, Result, anyhow, ensure};
use tokio::{
    io::{AsyncReadExt, AsyncWriteExt},
    net::TcpStream,
};

#[tokio::main(flavor = "current_thread")]
async fn main() -> Result<()> {
    let arguments: Vec<_> = std::env::args().skip(1).collect();
    let [port, file, mode, seconds, connections, status, text] =
        <[String; 7]>::try_from(arguments).map_err(|_| anyhow!("expected seven arguments"))?;
    let (port, status): (u16, u16) = (port.parse()?, status.parse()?);
    let file = std::fs::read_to_string(file)?;
    let requests: Vec<_> = file.split('\0').collect();
    let most = if mode == "once" { requests.len() } else { usize::MAX };
    let (duration, sent, began) = (Duration::from_secs_f64(seconds.parse()?), Cell::new(0), Instant::now());

    let connection = async |_| -> Result<Vec<Duration>> {
        let mut stream = TcpStream::connect(("127.0.0.1", port)).await?;
        stream.set_nodelay(true)?;
        let (mut reply, mut latencies) = (Vec::with_capacity(16 * 1024), Vec::new());
        while sent.get() < most && began.elapsed() < duration {
            let (request, start) = (requests[sent.replace(sent.get() + 1) % requests.len()], Instant::now());
            stream.write_all(request.as_bytes()).await?;
            let found = read_reply(&mut stream, &mut reply).await?;
            let reply = str::from_utf8(&reply)?;
            ensure!(found == status && reply.contains(&text), "a wrong reply: {reply}");
            latencies.push(start.elapsed());
        }
        Ok(latencies)
    };
    let all = futures_util::future::try_join_all((0..connections.parse::<u32>()?).map(connection));
    let mut latencies = tokio::time::timeout(duration + Duration::from_secs(30), all).await??.concat();
    let per_second = latencies.len() as f64 / began.elapsed().as_secs_f64();
    latencies.sort();
    let p99 = latencies.get(latencies.len() * 99 / 100).context("nothing was sent")?;
    println!("{}", serde_json::json!({ "per_second": per_second, "p99_ms": p99.as_secs_f64() * 1e3 }));
    Ok(())
}

/// Reads one whole reply, and returns its status.
async fn read_reply(stream: &mut TcpStream, reply: &mut Vec<u8>) -> Result<u16> {
    reply.clear();
    loop {
        ensure!(stream.read_buf(reply).await? > 0, "the server closed the connection");
        let mut headers = [httparse::EMPTY_HEADER; 32];
        let mut head = httparse::Response::new(&mut headers);
        if let httparse::Status::Complete(head_length) = head.parse(reply)? {
            let length =
                head.headers.iter().find(|header| header.name.eq_ignore_ascii_case("content-length"));
            if reply.len()
                >= head_length + str::from_utf8(length.context("no length")?.value)?.parse::<usize>()?
            {
                return head.code.context("no status");
            }
        }
    }
}
