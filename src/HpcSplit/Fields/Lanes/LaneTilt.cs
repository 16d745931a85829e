using System.Runtime.CompilerServices;
using HpcSplit.Grids;
using HpcSplit.Simd;

namespace HpcSplit.Fields;

/// <summary>A tilt with its own offset and slope in each lane.</summary>
internal sealed unsafe class LaneTilt(Space space) : LaneSampler(space, moves: true), ITilt
{
    private readonly double[] _offsets = new double[space.Region.Width];
    private readonly Block _ramp = new(space.Workspace.Arena.Doubles(2 * space.Region.Width), space.Region.Width);

    public bool IsFinite { get; private set; }

    [MethodImpl(Hot.Path)]
    public override void SetTime(double t)
    {
        IsFinite = true;
        for (int lane = 0; lane < Members.Length; lane++)
        {
            var member = (TiltSampler)Members[lane];
            member.SetTime(t);
            Ramp ramp = member.RampAlong(default);
            _offsets[lane] = ramp.First;
            _ramp.At(1)[lane] = ramp.PerLane;
            IsFinite &= member.IsFinite;
        }
    }

    [MethodImpl(Hot.Path)]
    public Ramp RampAlong(in Stretch stretch)
    {
        for (int lane = 0; lane < _offsets.Length; lane++)
            _ramp.At(0)[lane] = _offsets[lane] + stretch.Vector * _ramp.At(1)[lane];
        return new Ramp { ByLane = _ramp };
    }
}
