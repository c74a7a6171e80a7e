// Feeds a viewer from C#, by P/Invoke. It needs libnetbody.so or netbody.dll where the system looks for libraries.
//   With .NET: put it in a console project, and `dotnet run MODEL`. With Mono: mcs ViewerFeed.cs && mono ViewerFeed.exe MODEL
using System;
using System.Collections.Generic;
using System.Runtime.InteropServices;
using System.Text;

static class ViewerFeed
{
    // These follow netbody.h. A struct that the library gives may be cut short after the last field that is needed.
    [StructLayout(LayoutKind.Sequential)]
    struct Record { public ulong Id; public IntPtr GlobalId; }

    [StructLayout(LayoutKind.Sequential)]
    struct Instance
    {
        public UIntPtr Size;
        public ulong MeshId, Item, Style;
        [MarshalAs(UnmanagedType.ByValArray, SizeConst = 16)] public double[] Transform;
        [MarshalAs(UnmanagedType.ByValArray, SizeConst = 4)] public float[] Colour;
    }

    [StructLayout(LayoutKind.Sequential)]
    struct Mesh { public IntPtr Positions, Normals; public UIntPtr VertexCount; public IntPtr Indices; public UIntPtr TriangleCount; }

    [UnmanagedFunctionPointer(CallingConvention.Cdecl)]
    [return: MarshalAs(UnmanagedType.U1)]
    delegate bool Callback(IntPtr user, IntPtr element, UIntPtr done, UIntPtr total);

    [DllImport("netbody")] static extern IntPtr netbody_open(byte[] path, IntPtr options, [Out] byte[] error);
    [DllImport("netbody")] static extern void netbody_close(IntPtr model);
    [DllImport("netbody")] [return: MarshalAs(UnmanagedType.U1)]
    static extern bool netbody_resolve_all(IntPtr model, IntPtr options, Callback callback, IntPtr user, [Out] byte[] error);
    [DllImport("netbody")] static extern IntPtr netbody_element_record(IntPtr element);
    [DllImport("netbody")] static extern IntPtr netbody_element_instance(IntPtr element, UIntPtr index);
    [DllImport("netbody")] static extern IntPtr netbody_instance_mesh(IntPtr element, UIntPtr index, [Out] byte[] error);
    [DllImport("netbody")] static extern void netbody_mesh_free(IntPtr mesh);

    static readonly HashSet<ulong> Uploaded = new HashSet<ulong>();
    static readonly byte[] MeshError = new byte[1024];

    // netbody calls this on any thread, but one call at a time.
    static bool Feed(IntPtr user, IntPtr element, UIntPtr done, UIntPtr total)
    {
        string globalId = Marshal.PtrToStringAnsi(Marshal.PtrToStructure<Record>(netbody_element_record(element)).GlobalId);
        IntPtr found;
        for (uint i = 0; (found = netbody_element_instance(element, (UIntPtr)i)) != IntPtr.Zero; ++i)
        {
            Instance instance = Marshal.PtrToStructure<Instance>(found);
            if (Uploaded.Add(instance.MeshId))
            {
                IntPtr handle = netbody_instance_mesh(element, (UIntPtr)i, MeshError);
                if (handle == IntPtr.Zero) return false;
                // A viewer would copy Positions, Normals and Indices into its buffers here.
                Console.WriteLine($"upload {Marshal.PtrToStructure<Mesh>(handle).TriangleCount} triangles");
                netbody_mesh_free(handle);
            }
            Console.WriteLine(FormattableString.Invariant($"draw {globalId} at height {instance.Transform[14]:F2}"));
        }
        return true;
    }

    static int Main(string[] args)
    {
        var error = new byte[1024];
        IntPtr model = netbody_open(Encoding.UTF8.GetBytes(string.Join(" ", args) + "\0"), IntPtr.Zero, error);
        bool ran = model != IntPtr.Zero && netbody_resolve_all(model, IntPtr.Zero, Feed, IntPtr.Zero, error);
        netbody_close(model);
        if (ran && MeshError[0] == 0) return 0;
        Console.Error.WriteLine(Encoding.UTF8.GetString(ran ? MeshError : error).Split('\0')[0]);
        return 2;
    }
}
