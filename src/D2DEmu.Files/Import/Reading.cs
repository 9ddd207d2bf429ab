namespace D2DEmu.Files;

/// <summary>
/// The release whose way of reading files applies. A trace stores this number, since its run has to be repeated as it was, also on a
/// file that a later release reads differently or refuses.
/// </summary>
internal enum Reading
{
    Of100 = 100,
    Of110 = 110,
    Of120 = 120,
    Latest = Of120,
}
