using System.Runtime.CompilerServices;
using HpcSplit.Memory;
using HpcSplit.Simd;

namespace HpcSplit.Transforms;

internal sealed unsafe partial class SmoothAxis
{
    /// <summary>Shares one long line among the workers: the outer pass by butterflies, and the rest by the blocks that it leaves.</summary>
    private sealed class SharedLine
    {
        private readonly SmoothAxis _axis;
        private readonly Fork _outer;
        private readonly Workers _workers;
        private readonly Shares _butterflies;
        private readonly Action<int, int> _runButterflies, _runBlock;
        private Routine _routine;
        private Walk _walk;
        private nint _kickGap;
        private double* _line, _factors;

        public SharedLine(SmoothAxis axis, int butterflies, Workers workers)
        {
            _axis = axis;
            _outer = axis._forks[0];
            _walk = axis._convolution;
            _workers = workers;
            _butterflies = new Shares(butterflies, axis.Points);
            _runButterflies = RunButterflies;
            _runBlock = RunBlock;
        }

        [MethodImpl(Hot.Path)]
        public void Outer(Routine routine, in Tile line, nint kickGap)
        {
            _routine = routine;
            _kickGap = kickGap;
            _line = line.Start;
            _workers.For(_butterflies.Units, _runButterflies);
        }

        [MethodImpl(Hot.Path)]
        public void Inner(Walk walk, in Tile line, double* factors)
        {
            _walk = walk;
            _line = line.Start;
            _factors = factors;
            _workers.For(_outer.Radix, _runBlock);
        }

        [MethodImpl(Hot.Path)]
        private void RunButterflies(int unit, int worker)
        {
            (int first, int end) = _butterflies.Of(unit);
            int twiddleDoubles = 2 * (_outer.Radix - 1);
            Prefetcher idle = default;
            for (Loop* whole = _routine.First; whole < _routine.End; whole++)
            {
                Loop part = *whole with { Count = end - first, Table = whole->Table + first * twiddleDoubles };
                Loop.Run(&part, _line + first * part.Step, 1, 0, _kickGap, &idle);
            }
        }

        [MethodImpl(Hot.Path)]
        private void RunBlock(int block, int worker)
        {
            Prefetcher idle = default;
            _axis.Descend(_walk, 1, _line + block * _outer.PartDoubles, block, _factors, &idle);
        }
    }
}
