namespace Multipath.Physics

open System

/// How the ground is taken to slide under antennas that move over it, so that a coherent sum's rate can be summed.
///
/// Over fixed ground each facet's phase turns at up to 2v/λ, and the facets cancel to a rate that may be a thousand
/// times less: their errors, and the changes in their sizes, do not cancel as well. But a plane is the same however it
/// slides in itself. For any velocity u in the plane, and the field F from each square metre,
///
///     d/dt ∫ F dS = ∫ (∂F/∂t + u·∇F + F div u) dS − ∮ F u·ν dl,
///
/// where ν points out of the facet. Here u keeps pace with the antennas: it is the transmitter's velocity at the
/// transmitter, the receiver's at the receiver, and between them in proportion to the two legs of the path. Every path
/// then keeps its shape, and turns about as slowly as the image ray. The last term cancels between facets of one
/// plane, and at a crease it gives the wave from that edge its own rate.
///
/// A receiver that is not on the ground takes no ground with it.
[<Sealed>]
type Slide(link: Link, receiverOnGround: bool) =
    /// Sizes are differenced over a move of this many metres: a thousandth of the lowest antenna, far above rounding.
    [<Literal>]
    static let LongestMove = 1e-5

    /// And over no more than this fraction of the range, for a receiver far faster than the rover.
    [<Literal>]
    static let LongestReach = 1e-7

    let atTransmitter = link.Transmitter.Velocity
    let atReceiver = if receiverOnGround then link.Receiver.Velocity else Vec3.Zero
    let speed = Math.Max(atTransmitter.Length, atReceiver.Length)

    let moment =
        if speed = 0.0 then
            0.0
        else
            Math.Min(LongestMove / speed, LongestReach * link.Range / link.Receiver.Velocity.Length)

    let later = link.After moment

    /// The link.
    member _.Link: Link = link

    /// Whether an antenna moves over the ground. If none does, there is nothing to slide, and no kernel may be given this.
    member _.Moves: bool = speed > 0.0

    member internal _.ReceiverOnGround: bool = receiverOnGround

    /// The ground's velocity at the transmitter, before its part along a facet's normal is taken out.
    member internal _.AtTransmitter: Vec3 = atTransmitter

    /// The same at the receiver.
    member internal _.AtReceiver: Vec3 = atReceiver

    /// The seconds over which sizes are differenced.
    member internal _.Moment: float = moment

    /// The link that much later.
    member internal _.Later: Link = later
