use std::time::Duration;

/// How long to steep, by kind of leaf.
fn steep(leaf: &str) -> Option<Duration> {
    let minutes = match leaf {
        "green" => 2,
        "black" | "oolong" => 4,
        _ => return None,
    };
    Some(Duration::from_secs(minutes * 60))
}

fn main() {
    println!("{:?}", steep("green"));
}
