//! Times rivals, reads a process's memory, and starts tables.

use std::time::Instant;

use anyhow::Result;

/// Rivals take turns this many times, and each one's best time counts.
pub const ROUNDS: usize = 3;

/// A result, and the seconds that it took.
pub fn timed<T>(work: impl FnOnce() -> Result<T>) -> Result<(T, f64)> {
    let start = Instant::now();
    Ok((work()?, start.elapsed().as_secs_f64()))
}

/// Each rival's result and least time.
pub fn race<T, const N: usize>(rivals: [&dyn Fn() -> Result<T>; N]) -> Result<Vec<(T, f64)>> {
    let mut best = rivals.iter().map(timed).collect::<Result<Vec<_>>>()?;
    for _ in 1..ROUNDS {
        for (rival, (_, least)) in rivals.iter().zip(&mut best) {
            *least = least.min(timed(rival)?.1);
        }
    }
    Ok(best)
}

/// The most memory that a live process has held, in MiB. Only Linux tells.
pub fn peak_mib(process: u32) -> Option<f64> {
    let status = std::fs::read_to_string(format!("/proc/{process}/status")).ok()?;
    let kib: f64 = status.split_once("VmHWM:")?.1.split_whitespace().next()?.parse().ok()?;
    Some(kib / 1024.0)
}

/// Starts a Markdown table.
pub fn table(title: &str, columns: &[&str]) {
    println!("\n{title}\n\n| {} |\n|{}", columns.join(" | "), "---|".repeat(columns.len()));
}
