//! The flags that say what carries a block, and what an answer over a channel adds.

use clap::{ArgGroup, Args};
use rd_core::{Answer, Channel, Interval, Quantity};
use rd_plot::number::plain;
use serde::{Serialize, Serializer};

use super::problem::Posed;
use super::{RATE, Table};
use crate::{Failure, parse};

pub(super) const CHANNEL_HELP: &str =
    "Send the block over a channel: bsc:0.11, bec:0.5, awgn:1 or awgn:3dB";

/// A rate, or a channel with its number of uses.
#[derive(Args)]
#[command(group = ArgGroup::new("carrier").required(true).args(["rate", "channel"]))]
pub(super) struct CarrierFlags {
    /// The rate, in bits per symbol
    #[arg(long, value_name = "R", value_parser = parse::not_negative)]
    rate: Option<f64>,
    #[arg(long, value_name = "C", requires_all = ["uses", "n"], help = CHANNEL_HELP)]
    channel: Option<Channel>,
    /// The number of times that the channel is used for a block
    #[arg(long, value_name = "U", conflicts_with = "rate", value_parser = parse::not_negative)]
    uses: Option<f64>,
}

impl CarrierFlags {
    pub(super) fn add_to(&self, posed: Posed) -> Result<Posed, Failure> {
        let given = [(Quantity::Rate, self.rate), (Quantity::Uses, self.uses)];
        let mut given = given.into_iter().filter_map(|(quantity, value)| Some((quantity, value?)));
        given.try_fold(posed.with_channel(self.channel), |posed, (quantity, value)| {
            posed.with(quantity, value)
        })
    }
}

/// The fields that only an answer over a channel has. `T` is the type of the unknown.
#[derive(Serialize)]
pub(super) struct OverChannel<T> {
    channel: String,
    capacity: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    uses: Option<usize>,
    schemes: Schemes<T>,
}

struct Schemes<T>(Vec<(&'static str, Option<T>)>);

impl<T: Serialize> Serialize for Schemes<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|(name, end)| (name, end)))
    }
}

impl<T: Copy> OverChannel<T> {
    pub(super) fn new(posed: &Posed, answer: &Answer, convert: impl Fn(f64) -> T) -> Option<Self> {
        let channel = posed.question.channel()?;
        let schemes = answer.bounds().into_iter().flat_map(Interval::schemes);
        Some(Self {
            channel: channel.to_string(),
            capacity: channel.capacity(),
            uses: posed.question.given(Quantity::Uses).map(|uses| uses as usize),
            schemes: Schemes(schemes.map(|(name, end)| (name, end.map(&convert))).collect()),
        })
    }

    /// A row for each scheme. `show` rounds its upper end up.
    pub(super) fn table(&self, show: impl Fn(T) -> String) -> Table {
        let row =
            |&(name, end): &(&str, Option<T>)| [name.to_owned(), end.map_or("none".into(), &show)];
        self.schemes.0.iter().map(row).fold(Table::new("Each scheme alone"), Table::row)
    }
}

/// What a heading says of the rate, or of the channel.
pub(super) fn carrier(posed: &Posed) -> Result<String, Failure> {
    Ok(match posed.question.channel() {
        Some(channel) => format!("{} uses of {channel}", posed.given(Quantity::Uses)?),
        None => format!("{} {RATE}", plain(posed.given(Quantity::Rate)?)),
    })
}
