//! TIMER, TIME$ and DATE$. They tell universal time, since the library knows no time zones.

use crate::{Result, Value, Vm};
use std::time::{Duration, SystemTime};

const DAY: u64 = 24 * 60 * 60;

fn since_1970() -> Duration {
    SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default()
}

/// The seconds since midnight.
pub fn timer(_: &mut Vm, _: &mut [Value]) -> Result<Value> {
    let now = since_1970();
    Ok(Value::Number((now.as_secs() % DAY) as f64 + f64::from(now.subsec_micros()) / 1e6))
}

/// `23:59:59`.
pub fn time(_: &mut Vm, _: &mut [Value]) -> Result<Value> {
    let seconds = since_1970().as_secs() % DAY;
    let time = format!("{:02}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60);
    Ok(Value::from(&*time))
}

/// `12-31-1999`.
pub fn date(_: &mut Vm, _: &mut [Value]) -> Result<Value> {
    Ok(Value::from(&*date_after(since_1970().as_secs() / DAY)))
}

/// The date that comes this many days after the first of 1970.
fn date_after(mut days: u64) -> String {
    let (mut year, mut month) = (1970_u64, 1);
    loop {
        let is_leap = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
        let length = match month {
            2 => 28 + u64::from(is_leap),
            4 | 6 | 9 | 11 => 30,
            _ => 31,
        };
        if days < length {
            return format!("{month:02}-{:02}-{year}", days + 1);
        }
        days -= length;
        (year, month) = if month == 12 { (year + 1, 1) } else { (year, month + 1) };
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn leap_days_are_counted() {
        let dates = [0, 11_016, 47_541].map(super::date_after);
        assert_eq!(dates, ["01-01-1970", "02-29-2000", "03-01-2100"]);
    }
}
