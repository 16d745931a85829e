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
        private readonly Workers _workers;
        private readonly Shares _butterflies;
        private readonly Action<int, int> _runButterflies, _runBlock;
        private Routine _routine;
        private nint _table;
        private double* _line, _factors;

        public SharedLine(SmoothAxis axis, int butterflies, Workers workers)
        {
            (_axis, _workers, _butterflies) = (axis, workers, new Shares(butterflies, axis._plan.Points));
            (_runButterflies, _runBlock) = (RunButterflies, RunBlock);
        }

        [MethodImpl(Hot.Path)]
        public void Outer(Routine routine, in Tile line, nint table)
        {
            (_routine, _table) = (routine, table);
            _line = line.Start;
            _workers.For(_butterflies.Units, _runButterflies);
        }

        [MethodImpl(Hot.Path)]
        public void Inner(in Tile line, double* factors)
        {
            _line = line.Start;
            _factors = factors;
            _workers.For(_axis._levels[0].Radix, _runBlock);
        }

        [MethodImpl(Hot.Path)]
        private void RunButterflies(int unit, int worker)
        {
            (int first, int end) = _butterflies.Of(unit);
            Prefetcher idle = default;
            for (Loop* whole = _routine.First; whole < _routine.End; whole++)
            {
                Loop part = *whole with { Count = end - first, Table = whole->Table + first * 2 * (_axis._levels[0].Radix - 1) };
                Loop.Run(&part, _line + first * part.Step, 1, 0, _table, &idle);
            }
        }

        [MethodImpl(Hot.Path)]
        private void RunBlock(int block, int worker)
        {
            Prefetcher idle = default;
            _axis.Descend(1, _line + block * _axis._levels[0].PartLength, block, _factors, &idle);
        }
    }
}
