//! The points that a journey passes, and their form in a journal.

use std::ops::Deref;
use std::sync::Arc;

use base64::Engine;
use base64::prelude::BASE64_STANDARD_NO_PAD;
use dispatch_rules::time::{Moment, Span};
use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::map::NodeId;
use crate::point::Point;

/// A node of the roads that a journey passes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Waypoint {
    pub node: NodeId,
    pub point: Point,
    pub at: Moment,
}

/// The waypoints of a journey. They carry their points, so that a replay needs no map.
///
/// A route through real streets has hundreds, so a journal holds only how each differs from the one before.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Route(pub(crate) Arc<[Waypoint]>);

/// The point of a waypoint from a journal that kept only its nodes, until its region says where that is.
pub(crate) const UNPLACED: Point = Point(999.0, 999.0);

impl Deref for Route {
    type Target = [Waypoint];

    fn deref(&self) -> &[Waypoint] {
        &self.0
    }
}

impl Serialize for Route {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut last = [0; 4];
        let step = |it: &Waypoint| {
            let [node, lat, lon] = [it.node.0, it.point.0.to_bits(), it.point.1.to_bits()].map(i64::from);
            let numbers = [node, lat, lon, it.at.elapsed().as_millis() as i64];
            let before = std::mem::replace(&mut last, numbers);
            std::array::from_fn(|at| numbers[at].wrapping_sub(before[at]))
        };
        let steps: Vec<[i64; 4]> = self.iter().map(step).collect();
        let bytes = postcard::to_stdvec(&steps).map_err(serde::ser::Error::custom)?;
        serializer.serialize_str(&BASE64_STANDARD_NO_PAD.encode(bytes))
    }
}

#[derive(Deserialize)]
#[serde(untagged)]
enum Stored {
    Steps(String),
    /// The form that format 1 had.
    Nodes(Vec<(NodeId, Moment)>),
}

impl<'de> Deserialize<'de> for Route {
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        let text = match Stored::deserialize(from)? {
            Stored::Steps(text) => text,
            Stored::Nodes(nodes) => {
                return Ok(Self(
                    nodes.into_iter().map(|(node, at)| Waypoint { node, point: UNPLACED, at }).collect(),
                ));
            }
        };
        let bytes = BASE64_STANDARD_NO_PAD.decode(text).map_err(D::Error::custom)?;
        let steps: Vec<[i64; 4]> = postcard::from_bytes(&bytes).map_err(D::Error::custom)?;
        let mut sums = [0_i64; 4];
        let waypoint = |step: [i64; 4]| {
            sums = std::array::from_fn(|at| sums[at].wrapping_add(step[at]));
            let [node, lat, lon, millis] = sums;
            let point = Point(f32::from_bits(lat as u32), f32::from_bits(lon as u32));
            let elapsed = Span::millis(millis as u64).min(Moment::LAST.elapsed());
            Waypoint { node: NodeId(node as u32), point, at: Moment::START + elapsed }
        };
        Ok(Self(steps.into_iter().map(waypoint).collect()))
    }
}
