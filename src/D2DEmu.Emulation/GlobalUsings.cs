global using Floats = System.Runtime.Intrinsics.Vector512<float>;
